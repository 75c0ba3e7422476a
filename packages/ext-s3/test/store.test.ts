// Every request here goes to a stand-in for fetch. suites/s3 has a real server.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSource, writeToTarget } from "@asdf-ts/core";
import { afterAll, afterEach, beforeEach, expect, test, vi } from "vitest";
import s3 from "../src/index.ts";

const folder = mkdtempSync(join(tmpdir(), "asdf-ts-s3-"));
afterAll(() => rmSync(folder, { recursive: true }));
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) vi.stubEnv(name, "");
  vi.stubEnv("AWS_CONFIG_FILE", join(folder, "config"));
  vi.stubEnv("AWS_SHARED_CREDENTIALS_FILE", join(folder, "credentials"));
});
afterEach(() => vi.unstubAllEnvs());
writeFileSync(join(folder, "credentials"), "[lab]\naws_access_key_id = LAB\naws_secret_access_key=hush\n");
writeFileSync(
  join(folder, "config"),
  "[profile lab]\nregion = eu-west-1\ns3 =\n  region = no\n[profile sso]\nsso_session = x\n",
);

const keys = (accessKeyId) => ({ accessKeyId, secretAccessKey: "hush" });
const refusal = (status, code, headers = {}) =>
  new Response(`<Error><Code>${code}</Code><Message>hush</Message></Error>`, { status, headers });
const object = () =>
  new Response("abc", { status: 206, headers: { "content-range": "bytes 0-2/3", etag: '"1"' } });

function standIn(settings = {}, answer = object) {
  const requests = [];
  const fetch = async (url, { method, headers, body }) => {
    const [, key, region] = /Credential=(\w+)\/\d+\/([\w-]+)/.exec(headers.authorization) ?? [];
    requests.push({ url, method, key, region, headers, body: body?.slice() });
    return answer(requests.at(-1), requests.length);
  };
  return { requests, options: { extensions: s3, discover: false, fetch, stores: { s3: settings } } };
}

test.each([
  ["s3://data/a b+ü.asdf", {}, "https://data.s3.us-east-1.amazonaws.com/a%20b%2B%C3%BC.asdf"],
  ["s3://my.data/a%23", { region: "cn-north-1" }, "https://s3.cn-north-1.amazonaws.com.cn/my.data/a%23"],
  [
    "s3://data/a?versionId=v1",
    { endpoint: "http://127.0.0.1:1/s3/" },
    "http://127.0.0.1:1/s3/data/a?versionId=v1",
  ],
])("%s with %j is asked for, unsigned, at %s", async (url, settings, address) => {
  const { requests, options } = standIn(settings);
  expect((await openSource(url, options)).size).toBe(3);
  expect(requests).toMatchObject([{ url: address, key: undefined }]);
});

test.each([
  [
    { credentials: keys("GIVEN") },
    { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "x" },
    "GIVEN",
    "us-east-1",
  ],
  [{}, { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "x", AWS_PROFILE: "lab" }, "ENV", "eu-west-1"],
  [{}, { AWS_PROFILE: "lab", AWS_REGION: "us-west-2" }, "LAB", "us-west-2"],
  [{ profile: "lab" }, { AWS_ACCESS_KEY_ID: "ENV", AWS_SECRET_ACCESS_KEY: "x" }, "LAB", "eu-west-1"],
  [{ anonymous: true }, { AWS_PROFILE: "lab" }, undefined, undefined],
  [{}, { AWS_PROFILE: "lab", AWS_NO_SIGN_REQUEST: "YES" }, undefined, undefined],
])("%j under %j signs as %s", async (settings, env, key, region) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const { requests, options } = standIn(settings);
  await openSource("s3://data/a", options);
  expect(requests).toMatchObject([{ key, region }]);
});

test.each([
  ["s3://data/a", { profile: "none" }, 'no profile "none"'],
  ["s3://data/a", { profile: "sso" }, "sso_session"],
  ["s3://data/a", { region: "x.example/" }, "not the name of a region"],
  ["s3://data/a", { regoin: "x" }, 'no option "regoin"'],
  ["s3://data/a", { credentials: { ...keys("A"), sessionToken: "hush\n" } }, "printable"],
  ["s3://data/a#b", {}, "%23"],
  ["s3://data/", {}, "BUCKET/KEY"],
])("%s with %j is refused before any request", async (url, settings, message) => {
  const { requests, options } = standIn(settings);
  await expect(openSource(url, options)).rejects.toThrow(message);
  expect(requests).toEqual([]);
});

test("a bucket is followed to its region, once", async () => {
  const moved = () => refusal(301, "PermanentRedirect", { "x-amz-bucket-region": "ap-south-1" });
  const { requests, options } = standIn({ credentials: keys("A") }, ({ url }) =>
    url.includes("ap-south-1") ? object() : moved(),
  );
  for (const key of ["a", "b"]) await openSource(`s3://moved/${key}`, options);
  expect(requests.map(({ region }) => region)).toEqual(["us-east-1", "ap-south-1", "ap-south-1"]);
});

test("a function's credentials are kept until they expire, or the server says so", async () => {
  let calls = 0;
  const credentials = async () => ({ ...keys(`K${++calls}`), expiration: new Date(Date.now() + 3_600_000) });
  const { requests, options } = standIn({ credentials }, (_, count) =>
    count === 3 ? refusal(400, "ExpiredToken") : object(),
  );
  for (const key of "abc") await openSource(`s3://data/${key}`, options);
  expect(requests.map(({ key }) => key)).toEqual(["K1", "K1", "K1", "K2"]);
});

test("a busy server is asked again, and a refusal quotes only its code", async () => {
  const { options } = standIn({}, (_, count) =>
    count === 1 ? refusal(503, "SlowDown") : refusal(403, "AccessDenied"),
  );
  const error = await openSource("s3://data/a", options).catch((error) => error);
  expect(error).toMatchObject({ code: "permission-denied", file: "s3://data/a" });
  expect(error.message).not.toContain("hush");
});

test.each([
  ["InternalError", ["POST", "PUT", "PUT", "POST", "POST"]],
  ["InvalidPart", ["POST", "PUT", "PUT", "POST", "DELETE"]],
])("the error %s in the body of a 200 does not pass for success", async (code, methods) => {
  const { requests, options } = standIn({}, ({ url, method }, count) => {
    if (url.endsWith("?uploads=")) return new Response("<R><UploadId>a&amp;b</UploadId></R>");
    return method === "POST" && count === 4
      ? refusal(200, code)
      : new Response("", { headers: { etag: `"${count}"` } });
  });
  const bytes = new Uint8Array(6 * 2 ** 20).fill(7, -1);
  const failure = await writeToTarget("s3://data/a", (sink) => sink.write(bytes), options).catch(
    (error) => error,
  );
  expect([requests.map(({ method }) => method), failure?.code]).toEqual([
    methods,
    code === "InvalidPart" ? "http-error" : undefined,
  ]);
  expect([requests[2].url.split("?")[1], requests[2].body.at(-1)]).toEqual([
    "partNumber=2&uploadId=a%26b",
    7,
  ]);
});
