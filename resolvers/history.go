package resolvers

import (
	"context"
	"strings"
	"time"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) History(ctx context.Context, filter *models.HistoryFilter, first int, after *string) (*models.HistoryConnection, error) {
	const list = "history"
	before, err := paging.Backwards(list, first, orZero(after))
	if err != nil {
		return nil, err
	}
	found, err := q.rows(ctx).HistoryBefore(orZero(filter), before, first+1)
	page := paging.NewPage(found, first, orZero(after) != "", func(entry *models.HistoryEntry) paging.Cursor {
		return paging.Cursor{List: list, ID: strings.TrimPrefix(entry.ID, store.HistoryIDPrefix)}
	})
	return &models.HistoryConnection{Nodes: page.Nodes, Edges: paging.Edges[models.HistoryEdge](page), PageInfo: page.Info}, err
}

func (q query) HistorySummary(ctx context.Context, since time.Time) (*models.HistorySummary, error) {
	return q.rows(ctx).HistorySummary(since)
}

type historyEntry struct{}

func (*root) HistoryEntry() graph.HistoryEntryResolver { return historyEntry{} }

func (historyEntry) Subject(ctx context.Context, entry *models.HistoryEntry) (models.Node, error) {
	return loaders.From(ctx).Node(entry.SubjectID)()
}

func (historyEntry) Run(ctx context.Context, entry *models.HistoryEntry) (*models.SyncRun, error) {
	return loaders.From(ctx).SyncRun(entry.RunID)
}

func (historyEntry) Changeset(ctx context.Context, entry *models.HistoryEntry) (*models.Changeset, error) {
	return loaders.From(ctx).Changeset(entry.ChangesetID)()
}
