package store

import (
	"context"
	"database/sql"
	"sync"
	"sync/atomic"
)

// maxPrepared is small because MySQL limits the statements of all connections of all replicas together.
const maxPrepared = 32

// preparedPool prepares the first statements that it sees, and sends later shapes as text.
// GORM's own cache evicts, and so can close a statement under a caller.
type preparedPool struct {
	*sql.DB
	statements sync.Map
	count      atomic.Int32
}

func (p *preparedPool) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	if statement, ok := p.statements.Load(query); ok {
		return statement.(*sql.Stmt).QueryContext(ctx, args...)
	}
	if p.count.Load() < maxPrepared {
		// A failure, such as the server's limit, only means that this shape stays text for now.
		if statement, err := p.PrepareContext(ctx, query); err == nil {
			if _, isTaken := p.statements.LoadOrStore(query, statement); isTaken {
				_ = statement.Close()
			} else {
				p.count.Add(1)
			}
		}
	}
	return p.DB.QueryContext(ctx, query, args...)
}
