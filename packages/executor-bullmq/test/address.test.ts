import { inspect } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseAddress } from "../src/address";

test("any percent-encoded password is read back, and stays out of the label", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (password) => {
      const { label, options } = parseAddress(`rediss://me:${encodeURIComponent(password)}@[::1]:7000/3`);
      expect(label).toBe("[::1]:7000");
      expect(options).toEqual({ host: "::1", port: 7000, db: 3, username: "me", password, tls: {} });
    }),
  );
});

test.each([
  undefined,
  "",
  "hunter2",
  "redis://",
  "http://:hunter2@host",
  "redis://:hunter2@",
  "redis://:hunter2@host:port",
  "redis://:hunter2@host:0",
  "redis://:hunter2%@host",
  "redis://me:12/hunter2@host",
  "redis://me:12#hunter2@host",
  "redis://host?password=hunter2",
])("the URL %j is refused without being quoted", (url) => {
  let refusal: unknown;
  try {
    parseAddress(url);
  } catch (error) {
    refusal = error;
  }
  expect(refusal).toMatchObject({ name: "InputError", code: "invalid-redis-url" });
  expect(inspect(refusal)).not.toContain("hunter2");
});
