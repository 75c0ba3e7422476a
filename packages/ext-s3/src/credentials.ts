import { IoError } from "@asdf-ts/core";
import type { S3Credentials, S3Options } from "./options.ts";
import { badSetting } from "./settings.ts";

const RENEW_BEFORE_MS = 5 * 60_000;

/** The last answer of each function, while it is awaited or has an expiration. */
const answers = new WeakMap<object, Promise<S3Credentials>>();

/** The credentials to sign with now. `refused` are ones that the server has just called expired. */
export async function currentCredentials(
  given: NonNullable<S3Options["credentials"]>,
  refused?: S3Credentials,
): Promise<S3Credentials> {
  if (typeof given !== "function") return checked(given);
  const earlier = answers.get(given);
  const known = await earlier?.catch(() => undefined);
  if (known && known !== refused && Number(known.expiration) - Date.now() > RENEW_BEFORE_MS) return known;
  // Another request may have asked again while this one waited.
  if (answers.get(given) === earlier) answers.set(given, ask(given));
  return answers.get(given) as Promise<S3Credentials>;
}

async function ask(given: () => S3Credentials | Promise<S3Credentials>): Promise<S3Credentials> {
  let answer: S3Credentials;
  try {
    answer = await given();
  } catch (cause) {
    throw new IoError("permission-denied", "the function that gives S3's credentials failed", { cause });
  }
  return checked(answer);
}

/** The errors that a bad header would cause quote it, so the keys are checked here. */
function checked(credentials: S3Credentials): S3Credentials {
  const { accessKeyId, secretAccessKey, sessionToken } = Object(credentials);
  const isKey = (key: unknown): boolean => typeof key === "string" && /^[ -~]+$/.test(key);
  if (isKey(accessKeyId) && isKey(secretAccessKey) && (!sessionToken || isKey(sessionToken)))
    return credentials;
  throw badSetting("S3's credentials must have an accessKeyId and a secretAccessKey, of printable ASCII");
}
