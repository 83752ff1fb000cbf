import { readFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Bundle } from "../../emit/bundle.ts";
import { twoPlansWarning } from "../../emit/transformer/left-alone.ts";
import { isOnDisk } from "../../project/files/file-system.ts";
import { withoutAppliedMark } from "../../project/files/generated.ts";
import { writeFiles } from "../../project/files/write.ts";
import type { ResolveImport } from "../../project/link/bundler-answers.ts";
import { loadModules, messagesOf } from "./esbuild-modules.ts";
import { firstListingIn, type Build } from "./esbuild-plugins.ts";
import { watchProject } from "./esbuild-watch.ts";
import { bundledModule, splitId } from "./module-id.ts";
import type { Options } from "./options.ts";
import { Session } from "./session.ts";

type Result = Parameters<Parameters<Build["onEnd"]>[0]>[0];

export function esbuildHooks(options: Options): UnpluginOptions["esbuild"] {
  return { setup: (build) => setUp(build, options) };
}

function setUp(build: Build, options: Options): void {
  const { initialOptions } = build;
  const { absWorkingDir: root = process.cwd(), outdir, outfile, write, footer } = initialOptions;
  const session = new Session(options, root, [resolve(root, outdir ?? outfile ?? ".")]);
  const first = firstListingIn(build, session);
  if (first !== session) return void (first.mark !== session.mark && first.warn([twoPlansWarning()]));

  const resolveImport: ResolveImport = async (specifier, importer) =>
    (await build.resolve(specifier, { importer, resolveDir: dirname(importer), kind: "import-statement" })).path ||
    undefined;

  initialOptions.metafile = true;
  const js = [withoutAppliedMark(footer?.js)?.trimEnd(), session.mark].filter(Boolean).join("\n");
  if (js || footer?.js) initialOptions.footer = { ...footer, js };
  build.onEnd(async (result) => {
    const warnings: { text: string }[] = [];
    const finish = async (): Promise<void> => {
      const bundle = bundleOf(result, codes, root, initialOptions.loader);
      await session.check(bundle, resolveImport);
      const asset = await session.asset(resolveImport, bundle.modules);
      if (!asset) return;
      const path = resolve(root, outdir ?? dirname(outfile ?? "."), asset.fileName);
      if (write !== false) await writeFiles([{ path, content: asset.source }], { root });
      else result.outputFiles?.push({ path, contents: Buffer.from(asset.source), hash: "", text: asset.source });
    };
    try {
      if (result.errors.length === 0) await session.reporting((text) => warnings.push({ text }), finish);
      return { warnings };
    } catch (error) {
      return { warnings, errors: messagesOf(error) };
    }
  });
  // This comes after the check, which must see the compile that the build used.
  const toWatch = watchProject(build, session);
  const codes = loadModules(build, session, resolveImport, { toWatch });
}

/** `codes` has the modules that a plugin loaded. esbuild has read the others from the disk. */
function bundleOf(
  { metafile, outputFiles }: Result,
  codes: ReadonlyMap<string, string>,
  root: string,
  loaders: Readonly<Record<string, string>> = {},
): Bundle {
  const textOf = (path: string): string => (isOnDisk(path) ? readFileSync(path, "utf8") : "");
  const outputs = Object.entries(metafile?.outputs ?? {}).filter(([name]) => !/\.(css|map)$/.test(name));
  const inputs = new Set(outputs.flatMap(([, output]) => Object.keys(output.inputs)));
  const modules = [...inputs].map((name) => {
    const [, namespace = "", rest = "", attributes] = /^([\w-]{2,}:)?(.*?)( with \{.*\})?$/s.exec(name)!;
    const id = resolve(root, rest);
    const [path] = splitId(id);
    const code = codes.get(namespace ? name : id);
    const isRaw = code === undefined && (!!attributes || /text|file|copy/.test(loaders[extname(path)] ?? ""));
    return bundledModule(id, () => code ?? textOf(path), isRaw);
  });
  const isScript = (name: string): boolean => /\.[cm]?js$|<stdout>$/.test(name);
  return {
    modules,
    // Read only for the check, which a build without a plan does not have.
    get chunks() {
      return outputFiles
        ? outputFiles.flatMap((file) => (isScript(file.path) ? file.text : []))
        : outputs.flatMap(([name]) => (isScript(name) ? textOf(resolve(root, name)) : []));
    },
  };
}
