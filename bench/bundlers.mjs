import assert from "node:assert/strict";
import { join } from "node:path";
import loader from "gqlex/loader";
import theirLoader from "graphql-tag/loader.js";
import { createProject, show } from "./measure.mjs";

export async function bytes(corpus) {
  const rootContext = createProject(corpus.files);
  const ignore = () => {};
  const context = {
    rootContext,
    _compilation: {},
    getOptions: () => ({}),
    cacheable: ignore,
    addDependency: ignore,
    addContextDependency: ignore,
  };
  let [ours, theirs] = [0, 0];
  for (const [name, text] of Object.entries(corpus.files)) {
    const code = await new Promise((resolve, reject) => {
      const async = () => (error, result) => (error ? reject(error) : resolve(result));
      loader.call({ ...context, resourcePath: join(rootContext, name), async }, text);
    });
    assert.match(code, /export default/);
    ours += Buffer.byteLength(code);
    theirs += Buffer.byteLength(theirLoader.call(context, text));
  }
  show("emitted JS / graphql-tag/loader's", ours / 1024, theirs / 1024, "KB", 0.6);
}
