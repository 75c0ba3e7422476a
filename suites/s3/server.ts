import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { AwsClient } from "../../packages/ext-s3/node_modules/aws4fetch/dist/aws4fetch.esm.mjs";

export const seaweedfs = process.env.ASDF_TS_SEAWEEDFS;
export const credentials = { accessKeyId: "test-key-id", secretAccessKey: "test-secret-value" };

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts SeaweedFS on 127.0.0.1, with the buckets `survey` and `public`. Anyone may read the second. */
export async function startS3(folder) {
  mkdirSync(folder, { recursive: true });
  const identities = [
    {
      name: "tester",
      credentials: [{ accessKey: credentials.accessKeyId, secretKey: credentials.secretAccessKey }],
      actions: ["Admin", "Read", "Write", "List"],
    },
    { name: "anonymous", actions: ["Read:public"] },
  ];
  writeFileSync(join(folder, "s3.json"), JSON.stringify({ identities }));
  const ports = await freePorts(8);
  const flags = ["s3", "master", "volume", "filer"].flatMap((part, at) => [
    `-${part}.port=${ports[2 * at]}`,
    `-${part}.port.grpc=${ports[2 * at + 1]}`,
  ]);
  flags.push("-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-s3", "-s3.port.iceberg=0", "-master.telemetry=false");
  flags.push(`-dir=${folder}`, `-s3.config=${join(folder, "s3.json")}`, "-volume.max=40");
  flags.push("-master.volumeSizeLimitMB=1024", "-volume.minFreeSpace=0");
  const child = spawn(seaweedfs, ["server", ...flags], { stdio: "ignore", cwd: folder });
  const stop = async () => {
    if (child.exitCode === null && child.kill("SIGKILL")) await once(child, "exit");
  };
  const endpoint = `http://127.0.0.1:${ports[0]}`;
  const client = new AwsClient({ ...credentials, service: "s3", region: "us-east-1", retries: 0 });
  const request = (path, init?) => client.fetch(`${endpoint}/${path}`, init);
  const deadline = Date.now() + 90_000;
  for (const path of ["survey", "public", "survey/ready"]) {
    const body = path.includes("/") ? "x".repeat(5000) : undefined;
    while (!(await request(path, { method: "PUT", body }).catch(() => undefined))?.ok) {
      if (Date.now() > deadline || child.exitCode !== null) {
        await stop();
        throw new Error("SeaweedFS did not start");
      }
      await new Promise((resolve) => setTimeout(resolve, 250));
    }
  }
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: credentials.accessKeyId,
    AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
    AWS_DEFAULT_REGION: "us-east-1",
    AWS_EC2_METADATA_DISABLED: "true",
  };
  return { endpoint, env, request, stop };
}
