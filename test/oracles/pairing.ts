export const CONDITIONS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };
