/** The version in package.json; a test holds the two together. */
export const VERSION: string = "0.2.0";
