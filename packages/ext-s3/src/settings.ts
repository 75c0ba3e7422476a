// Finds credentials, the region and the endpoint where AWS's own tools do. It never asks a metadata address.

import { UsageError } from "@asdf-ts/core";
import type { S3Credentials, S3Options } from "./options.ts";

export interface Settings {
  /** Undefined for anonymous requests. */
  readonly credentials: S3Options["credentials"];
  readonly region: string;
  readonly endpoint: URL | undefined;
}

type Section = Record<string, string | undefined>;

const OPTION_NAMES = ["credentials", "anonymous", "region", "endpoint", "profile"];
/** The keys of profiles whose credentials only another program or service can give. */
const INDIRECT_KEYS = ["role_arn", "sso_session", "sso_start_url", "credential_process"];

export function settingsFrom(options: S3Options): Settings {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw badSetting(`stores.s3 has no option "${unknown}"; it takes ${OPTION_NAMES.join(", ")}`);
  const env: Section = globalThis.process?.env ?? {};
  const named = options.profile ?? (env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE || undefined);
  const profile = readProfile(named ?? "default", env);
  const region =
    options.region ?? (env.AWS_REGION || env.AWS_DEFAULT_REGION || profile?.region || "us-east-1");
  if (!isRegion(region)) throw badSetting(`"${region}" is not the name of a region`);
  const endpoint =
    options.endpoint ?? (env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || profile?.endpoint_url);
  const isAnonymous =
    options.anonymous ?? (!options.credentials && /^(1|yes|true)$/i.test(env.AWS_NO_SIGN_REQUEST ?? ""));
  // As with `aws --profile`, a profile that the caller names goes before the variables.
  const fromEnv = (): S3Credentials | undefined =>
    options.profile
      ? undefined
      : keysOf(env.AWS_ACCESS_KEY_ID, env.AWS_SECRET_ACCESS_KEY, env.AWS_SESSION_TOKEN);
  return {
    credentials: isAnonymous ? undefined : (options.credentials ?? fromEnv() ?? fromProfile(profile, named)),
    region,
    endpoint: endpoint ? parseEndpoint(String(endpoint)) : undefined,
  };
}

/** A region becomes part of a host name, so nothing else may pass for one. */
export function isRegion(name: string): boolean {
  return /^[a-z\d][a-z\d-]*$/i.test(name);
}

export function badSetting(reason: string): UsageError {
  return new UsageError("bad-option", reason);
}

function parseEndpoint(text: string): URL {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url && !url.username && !url.password) return url;
  throw badSetting("the S3 endpoint must be an http: or https: URL with no password");
}

function keysOf(
  accessKeyId?: string,
  secretAccessKey?: string,
  sessionToken?: string,
): S3Credentials | undefined {
  if (accessKeyId && secretAccessKey)
    return { accessKeyId, secretAccessKey, sessionToken: sessionToken || undefined };
  if (!accessKeyId && !secretAccessKey) return undefined;
  throw badSetting(`the AWS credentials lack their ${accessKeyId ? "secret access key" : "access key id"}`);
}

function fromProfile(profile: Section | undefined, named: string | undefined): S3Credentials | undefined {
  if (named && !profile) throw badSetting(`AWS's shared files have no profile "${named}"`);
  const indirect = INDIRECT_KEYS.find((key) => profile?.[key]);
  if (named && indirect) {
    const remedy = "export its keys with `aws configure export-credentials --format env`";
    throw badSetting(`the profile "${named}" uses ${indirect}, which is not supported; ${remedy}`);
  }
  return keysOf(profile?.aws_access_key_id, profile?.aws_secret_access_key, profile?.aws_session_token);
}

function readProfile(name: string, env: Section): Section | undefined {
  const config = readSections(env.AWS_CONFIG_FILE || "~/.aws/config");
  const inConfig = config.get(`profile ${name}`) ?? (name === "default" ? config.get(name) : undefined);
  const inCredentials = readSections(env.AWS_SHARED_CREDENTIALS_FILE || "~/.aws/credentials").get(name);
  return (inConfig ?? inCredentials) && { ...inConfig, ...inCredentials };
}

/** The sections of an INI file. A browser has none, and neither has a file that cannot be read. */
function readSections(path: string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let text: string;
  try {
    const home = (): string => process.getBuiltinModule("node:os").homedir();
    text = process.getBuiltinModule("node:fs").readFileSync(path.replace(/^~(?=[/\\])/, home), "utf8");
  } catch {
    return sections;
  }
  let section: Section = {};
  let keyIndent = Infinity;
  for (const line of text.split(/\r?\n/)) {
    const title = /^\s*\[\s*(.*?)\s*\]/.exec(line)?.[1].replace(/\s+/, " ");
    const [, indent, key, value] = /^(\s*)(\w+)\s*=\s*(.*?)\s*$/.exec(line) ?? [];
    if (title !== undefined) {
      section = sections.get(title) ?? {};
      sections.set(title, section);
      keyIndent = Infinity;
    } else if (key && indent.length <= keyIndent) {
      // A line that is indented further is a part of the setting above it.
      keyIndent = indent.length;
      section[key.toLowerCase()] = value;
    }
  }
  return sections;
}
