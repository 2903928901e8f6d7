import assert from "node:assert/strict";
import { rm } from "node:fs/promises";
import { after, test } from "node:test";
import { generate } from "@graphql-codegen/cli";
import { buildClientSchema, buildSchema, getIntrospectionQuery, GraphQLSchema, lexicographicSortSchema, printSchema } from "graphql";
import ts from "typescript";
import { startDemo } from "./support/server.js";

const demo = await startDemo();
after(demo.stop);

test("the printed schema is the one that is served, and needs no extension applied", async () => {
  const printed = await (await fetch(`${demo.url}/schema.graphql`)).text();
  const served = buildClientSchema(await demo.query(getIntrospectionQuery({ specifiedByUrl: true, inputValueDeprecation: true, oneOf: true })));
  // gqlgen words its own @defer, so only the types are compared.
  const types = (schema) => printSchema(lexicographicSortSchema(new GraphQLSchema({ ...schema.toConfig(), directives: [] })));

  assert.equal(types(buildSchema(printed)), types(served));
  assert.doesNotMatch(printed, /^extend /m);
});

test("GraphQL Code Generator writes TypeScript that compiles", async () => {
  await rm("codegen/generated", { recursive: true, force: true });
  await generate({
    schema: demo.endpoint,
    documents: "../../graphiql/examples.graphql",
    silent: true,
    generates: {
      "codegen/generated/": {
        preset: "client",
        config: { strictScalars: true, scalars: { Decimal: "string", DateTime: "string" }, futureProofEnums: true },
      },
    },
  });

  const program = ts.createProgram(["codegen/usage.ts"], {
    strict: true,
    noEmit: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  });
  assert.equal(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({})), "");
});
