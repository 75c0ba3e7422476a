import type { PackageInfo } from "../base/packages.ts";
import type { Extension } from "../extension/extension.ts";
import { ExtensionProxy } from "../extension/proxies.ts";
import { coreExtensions } from "../resources/core-extensions.ts";
import type { ResourceProvider } from "../resources/resource-manager.ts";

const proxies = new WeakMap<Extension, ExtensionProxy>();
let core: ExtensionProxy[] | undefined;

/** The value in a cache, which is made if it is not there yet. */
export function remembered<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

/** One proxy for each extension, so that a set of them can be recognised again. */
export function proxyOf(extension: Extension, provider?: PackageInfo): ExtensionProxy {
  return remembered(proxies, extension, () => new ExtensionProxy(extension, provider));
}

export function coreProxies(): ExtensionProxy[] {
  core ??= coreExtensions().map((extension) => proxyOf(extension));
  return core;
}

export function providersOf(extensions: readonly ExtensionProxy[]): ResourceProvider[] {
  return extensions.flatMap(({ resources, package: owner }) =>
    resources ? { resources, package: owner } : [],
  );
}

/** Moves the built-ins behind the others, and otherwise keeps the order. */
export function byPrecedence(extensions: readonly ExtensionProxy[]): ExtensionProxy[] {
  return extensions.toSorted((a, b) => Number(a.isBuiltIn) - Number(b.isBuiltIn));
}
