import DataLoader from 'dataloader'

// The usual way to resolve a plan's operator and provider: one batched query each for every request.
export const loaderResolvers = {
  operator: (plan, _, { loaders }) => plan.operatorId && loaders.operators.load(plan.operatorId),
  provider: (plan, _, { loaders }) => loaders.providers.load(plan.providerId),
}

export function newLoaders(pool) {
  return { operators: byId(pool, 'operators'), providers: byId(pool, 'providers') }
}

function byId(pool, table) {
  return new DataLoader(async (ids) => {
    const [rows] = await pool.execute(`SELECT id, code, name FROM ${table} WHERE id IN (${ids.map(() => '?')})`, ids)
    const found = new Map(rows.map((row) => [row.id, row]))
    return ids.map((id) => found.get(id))
  })
}
