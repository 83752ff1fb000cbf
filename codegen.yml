schema: examples/starter/schema.graphql
documents: examples/starter/src/**/*.{graphql,ts}
generates:
  examples/starter/generated/operations.ts:
    plugins: [gqlex/codegen]
    config:
      plan: examples/starter/gqlex.yml
