import { createCheck, type Check, type Phrase } from "@anisofield/core";

type Text = string | Phrase;

export const ok = (code: string, message: Text): Check => createCheck("ok", code, message);

export const note = (code: string, message: Text, remedy: Text): Check => createCheck("note", code, message, remedy);

export const warning = (code: string, message: Text, remedy: Text): Check =>
  createCheck("warning", code, message, remedy);
