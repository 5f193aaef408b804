// Checks the packages as they would be published. It needs a built tree.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { createChecks, run, temporaryFolder } from "./checks.js";
import { checkInstalled, install } from "./installed.js";
import { snapshotFaults } from "./snapshot.js";
import { developmentFaults, tarballFaults } from "./tarball.js";
import { publicPackages, ROOT, tarballName } from "./workspace.js";

const { check, finish } = createChecks();
const packages = publicPackages();
const [tarballs, projects] = [temporaryFolder(), temporaryFolder()];

/** The tarballs of all other checks come from here. A local server stands in for the registry, and must hear nothing. */
async function dryRun() {
  const requests = [];
  const registry = createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    response.writeHead(403).end();
  });
  await once(registry.listen(0, "127.0.0.1").unref(), "listening");
  const env = { ...process.env, npm_config_registry: `http://127.0.0.1:${registry.address().port}` };
  const script = join(ROOT, "tooling/release/release.js");
  const { stdout } = await run(process.execPath, [script, "--dry-run", "--out", tarballs], { env });
  assert.deepEqual(requests, []);
  for (const { manifest } of packages) {
    assert.ok(stdout.includes(`${manifest.name}@${manifest.version}`), `${manifest.name} is not listed.`);
    assert.ok(existsSync(join(tarballs, tarballName(manifest))), `${manifest.name} is not packed.`);
  }
}

async function useTarballs() {
  const installed = await check("the tarballs install outside the checkout", () =>
    install(projects, tarballs, packages),
  );
  if (installed) await checkInstalled(check, projects, packages);
}

async function readTarballs() {
  for (const own of packages) {
    await check(`${own.manifest.name} has an exact manifest, and passes publint and attw`, async () => [
      ...(await tarballFaults(join(tarballs, tarballName(own.manifest)))),
      ...developmentFaults(own),
    ]);
    await setImmediate(); // Lets the other half start its next program.
  }
  await check("exports and flags agree with the snapshot", snapshotFaults);
}

if (await check("the release's dry run packs every package and contacts no registry", dryRun)) {
  await Promise.all([useTarballs(), readTarballs()]);
}
finish();
