import { fitOptions, type OptionDeclaration } from "@anisofield/core/options";

/** An option that the page has a control for. */
export type PageOption = OptionDeclaration & Required<Pick<OptionDeclaration, "page">>;

const OPTIONS = fitOptions().options;
const ON_PAGE = OPTIONS.filter((each): each is PageOption => each.page !== undefined);

export const optionsIn = (section: PageOption["page"]["section"]): PageOption[] =>
  ON_PAGE.filter(({ page }) => page.section === section);

export const pageOption = (name: string): PageOption | undefined => ON_PAGE.find((each) => each.name === name);

export const isOnByDefault = (name: string): boolean =>
  OPTIONS.some((each) => each.name === name && each.default === true);
