import { isIP } from "node:net";
import { InputError, option, say } from "@anisofield/core";

const REDIS_PORT = 6379;

export interface Address {
  /** Host and port: all that a message may show. */
  readonly label: string;
  readonly options: {
    readonly host: string;
    readonly port: number;
    readonly db: number;
    readonly username?: string;
    readonly password?: string;
    readonly tls?: { readonly servername?: string };
  };
}

/** A refusal quotes no part of the URL, since in a malformed one the password may be anywhere. */
export function parseAddress(text: string | undefined): Address {
  const refuse = (fault: string): never => {
    throw new InputError({
      code: "invalid-redis-url",
      problem: `The Redis URL ${fault}.`,
      remedy: say`Give ${option("redis")} as redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS. Percent-encode any of @ / ? # % in the password.`,
    });
  };
  const decode = (part: string): string | undefined => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      return refuse("has a % that starts no escape");
    }
  };
  if (typeof text !== "string" || text.trim() === "") return refuse("is missing");
  if (!/^\s*rediss?:\/\//i.test(text)) return refuse("does not begin with redis:// or rediss://");
  if (!URL.canParse(text)) return refuse("is malformed");
  const url = new URL(text);
  if (url.hostname === "") return refuse("names no host");
  if (url.port === "0") return refuse("has the port 0");
  if (url.search || url.hash || !/^(\/\d{0,9})?$/.test(url.pathname)) {
    return refuse("has more than a database number after the host");
  }
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const port = Number(url.port || REDIS_PORT);
  return {
    label: `${url.hostname}:${port}`,
    options: {
      host,
      port,
      db: Number(url.pathname.slice(1)),
      username: decode(url.username),
      password: decode(url.password),
      tls: url.protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}
