// The only module that uses tsyringe. It is imported when a plugin is a function or a class.
import "reflect-metadata/lite";
import { container, type InjectionToken, inject, injectable } from "tsyringe";
import { ExtensionError, isAsdfError } from "../base/errors.ts";
import type { ResourceMapping } from "../extension/extension.ts";
import { type Config, providedIn } from "./config.ts";
import { resourcesSoFar } from "./early-lookups.ts";
import { remembered } from "./known-extensions.ts";
import type { ServiceToken } from "./plugin.ts";
import { createHost, SERVICES } from "./plugin-host.ts";

/** A class whose constructor may take services. */
type ServiceClass = (new (...services: never[]) => unknown) & { readonly inject?: readonly ServiceToken[] };

/** A constructor's parameter, as tsyringe's decorators describe one that has options. */
interface Parameter {
  token: ServiceToken;
  isOptional?: boolean;
}

const coreServices = new WeakMap<Config, Map<ServiceToken, unknown>>();

function coreServicesOf(config: Config): Map<ServiceToken, unknown> {
  return remembered(coreServices, config, () => {
    const resources: ResourceMapping = {
      keys: async () => (await resourcesSoFar(config.settings)).keys(),
      get: async (uri) => (await resourcesSoFar(config.settings)).get(uri),
    };
    return new Map<ServiceToken, unknown>([
      [SERVICES.config, config],
      [SERVICES.resources, resources],
      [SERVICES.host, createHost(config, (token) => serviceOf(config, token))],
    ]);
  });
}

/** The service that the application or core gives a scope under a token, if there is one. */
export function findService(config: Config, token: ServiceToken): { service: unknown } | undefined {
  const core = coreServicesOf(config);
  return providedIn(config, token) ?? (core.has(token) ? { service: core.get(token) } : undefined);
}

/** The service under a token. A class that nothing provides is built. `askers` are the classes being built. */
export function serviceOf<T>(config: Config, token: ServiceToken, askers: readonly ServiceClass[] = []): T {
  const found = findService(config, token);
  if (found) return found.service as T;
  if (typeof token === "function") return build(config, token, askers) as T;
  const asker = askers.at(-1);
  const reason = asker
    ? `${asker.name} injects the service ${String(token)}, which nothing provides`
    : `nothing provides the service ${String(token)}`;
  throw new ExtensionError("missing-service", `${reason}; see Config.provide`);
}

/** Builds a class with the services that it lists in `static inject` or marks with tsyringe's decorators. */
export function build(config: Config, type: ServiceClass, askers: readonly ServiceClass[] = []): unknown {
  const chain = [...askers, type];
  if (askers.includes(type)) {
    const circle = chain.map(({ name }) => name).join(" injects ");
    throw new ExtensionError("missing-service", `these services need each other: ${circle}`);
  }
  const target = type as new () => unknown;
  for (const [index, token] of (type.inject ?? []).entries())
    inject(token as string)(target, undefined, index);
  // The plugin's own copy of tsyringe may have decorated the class. Our copy learns of that here.
  injectable()(target);
  const scope = container.createChildContainer();
  for (const { token, isOptional } of parametersOf(type)) {
    if (isOptional && !findService(config, token)) continue;
    // Resolved here, because tsyringe replaces an error that is thrown while it builds.
    const service = serviceOf(config, token, chain);
    scope.register(token as InjectionToken, { useFactory: () => service });
  }
  try {
    return scope.resolve(target);
  } catch (cause) {
    if (isAsdfError(cause) || !/^(TypeInfo not known|Cannot inject)/.test(Object(cause).message)) throw cause;
    const reason = `${type.name} takes services that it does not list; name them in its \`static inject\``;
    throw new ExtensionError("missing-service", reason, { cause });
  }
}

function parametersOf(type: ServiceClass): Parameter[] {
  const declared: unknown[] = Reflect.getMetadata("design:paramtypes", type) ?? [];
  const marked = Reflect.getOwnMetadata("injectionTokens", type) ?? {};
  return Object.values<unknown>({ ...declared, ...marked })
    .map((one) => (typeof one === "object" ? one : { token: one }) as Parameter)
    .filter((parameter) => parameter?.token !== undefined);
}
