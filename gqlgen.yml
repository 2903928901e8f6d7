schema:
  - graph/*.graphqls

exec:
  package: graph
  layout: single-file
  filename: graph/generated.go

# No models and no resolver stubs are generated: every type binds to one in models/,
# and resolvers/ is written by hand so that the four plan types can share code.
autobind:
  - plangraph/models

omit_complexity: true
omit_root_models: true
omit_typed_input_unmarshalers: true
omit_gqlgen_version_in_file_notice: true
skip_mod_tidy: true
skip_validation: true

models:
  Int:
    model: plangraph/internal/scalar.Int
  Decimal:
    model: plangraph/internal/scalar.Decimal
  DateTime:
    model: plangraph/internal/scalar.DateTime
  String:
    model:
      - github.com/99designs/gqlgen/graphql.String
      - plangraph/internal/scalar.OptionalText
  ID:
    model: github.com/99designs/gqlgen/graphql.ID

  DynamicPlan:
    fields:
      name: { fieldName: NameIn }
      texts: { resolver: true }
      description: { fieldName: DescriptionIn }
      provider: { resolver: true }
      minAmount: { fieldName: FaceValue }
  FixedPlan:
    fields:
      name: { fieldName: NameIn }
      texts: { resolver: true }
      description: { fieldName: DescriptionIn }
      provider: { resolver: true }
  BillerPlan:
    fields:
      name: { fieldName: NameIn }
      texts: { resolver: true }
      description: { fieldName: DescriptionIn }
      provider: { resolver: true }
  SubscriptionPlan:
    fields:
      name: { fieldName: NameIn }
      texts: { resolver: true }
      description: { fieldName: DescriptionIn }
      provider: { resolver: true }
      merchantMetadata: { resolver: true }
  Operator:
    fields:
      name: { fieldName: NameIn }
      texts: { resolver: true }
      provider: { resolver: true }
  StaffMember:
    fields:
      name: { fieldName: NameIn }
  UserError:
    fields:
      message: { fieldName: MessageIn }
  Warning:
    fields:
      message: { fieldName: MessageIn }
  Changeset:
    fields:
      author: { fieldName: AuthorIn }
  PriceRule:
    fields:
      assumedCostMultiplier: { resolver: true }
  PriceRuleInput:
    fields:
      priceList: { resolver: true }
  HeldChange:
    fields:
      examples: { fieldName: ExamplesIn }
      provider: { resolver: true }
  Alert:
    fields:
      message: { fieldName: MessageIn }
      provider: { resolver: true }
  SyncRun:
    fields:
      provider: { resolver: true }
