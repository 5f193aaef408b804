import { demoData } from "anisofield";
import { expect, test } from "vitest";
import { describeWith } from "#testing";
import { coarseMap, copiedCommands, open, press, servePage, textOf, useQuickModel } from "./browser";

const rows = demoData()
  .rows.slice(0, 30)
  .map(({ x, y, rainfall }, i) => [x, y, (1 + (i % 3)) * Math.max(Math.round(rainfall / 60) - 12, 0), 1 + (i % 3)]);

describeWith("chromium", "the page, with counts", () => {
  const visit = servePage();

  test("offers the controls of the chosen likelihood alone, and maps a rate", async () => {
    const page = await visit();
    await open(page, "birds.csv", ["x,y,birds,hours", ...rows].join("\n"));
    const control = (label: string) => page.getByLabel(label, { exact: true });
    await control("Value").selectOption("birds");
    await control("Transform").selectOption("sqrt");
    await control("Kind of value").selectOption("poisson");
    await control("Exposure").selectOption("hours");
    await page.getByText("birds per unit of hours, log scale").waitFor();
    expect(await control("Transform").or(control("Number tested")).count()).toBe(0);
    expect(await textOf(page, "Prior")).not.toContain("noise");

    await useQuickModel(page);
    await press(page, "Fit");
    await coarseMap(page);
    expect(await textOf(page, "Finding")).toMatch(/Poisson, with the log link[^]*Mean of birds per unit of hours/);
    const commands = await copiedCommands(page);
    expect(commands).toMatch(/--exposure hours/);
    expect(commands).not.toContain("--transform");
  });
});
