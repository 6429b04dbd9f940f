// What a person does on the design page.
import { expect } from "vitest";
import { download } from "./browser.js";
import { REFERENCE } from "./example.js";

export const textFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
export const press = (page, name) => page.getByRole("button", { name }).first().press("Enter");
export const choose = (page, name) => page.getByRole("radio", { name: new RegExp(`^${name}`) }).check();

export async function chooseFiles(page, targets, reference = REFERENCE) {
  await page.setInputFiles("#reference", reference);
  await page.setInputFiles("#targets", targets);
}

/** Presses a button that starts a job, and returns the headline of the new result. */
export async function runBy(page, name) {
  await page.evaluate("document.querySelector('h2')?.remove()");
  await press(page, name);
  await page.locator("h2, .error:visible:not(#unstarted)").first().waitFor();
  expect(await page.locator(".error:visible").allTextContents()).toEqual([]);
  return page.textContent("h2");
}

export const shownDesign = async (page) => JSON.parse(await download(page, "design.json"));

export async function orderedOligos(page) {
  const [, ...rows] = (await download(page, "order.csv")).trim().split("\n");
  return rows.map((row) => row.split(",")[1]);
}

/** The text of the error that the page shows for a field, once it shows one. */
export const errorOf = (page, id) => page.locator(`#${id}-error:visible`).textContent();
