// Runs the comparison of the engines on the Python inside npm's pyodide.
// Usage: node on_pyodide.mjs NPM_FOLDER SITE_PACKAGES PYTHON_VERSION
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const [npmFolder, sitePackages, version] = process.argv.slice(2);
const project = resolve(dirname(fileURLToPath(import.meta.url)), "../..");
const { loadPyodide } = await import(pathToFileURL(join(npmFolder, "node_modules/pyodide/pyodide.mjs")));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/project", project);
pyodide.mountNodeFS("/packages", resolve(sitePackages));
try {
  pyodide.runPython(`
import runpy, sys
assert sys.version.startswith(${JSON.stringify(version + ".")}), sys.version
sys.dont_write_bytecode = True
sys.path += ["/project", "/project/demos", "/packages"]
sys.argv[1:] = ["300"]
runpy.run_path("/project/tests/engine/random_parsers.py", run_name="__main__")

import pathlib, re, haskell_subset, layouts.python, yaml12
from indentation.engine.patterns import shape
assert shape(re.compile("ab")).literal == "ab", "the compiler has fallen back to its slow path"
source = pathlib.Path("/project/demos/haskell_subset/samples/Queens.hs").read_text()
assert haskell_subset.module.parse(source, compiled=True) == haskell_subset.module.parse(source, compiled=False)
assert yaml12.load_all("a: [1]") == [{"a": [1]}]
assert [len(line.body) for line in layouts.python.outline("if t'{a}':\\n  b\\nc\\n")] == [1, 0]
`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
