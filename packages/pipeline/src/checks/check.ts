import type { Check } from "@anisofield/core";

export const ok = (code: string, message: string): Check => ({ code, severity: "ok", message, remedy: "" });

export const note = (code: string, message: string, remedy: string): Check => ({
  code,
  severity: "note",
  message,
  remedy,
});

export const warning = (code: string, message: string, remedy: string): Check => ({
  ...note(code, message, remedy),
  severity: "warning",
});
