schema: schema.graphql
documents: src/**/*.{graphql,ts}
generates:
  generated/operations.ts:
    plugins: [gqlex/codegen]
