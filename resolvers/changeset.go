package resolvers

import (
	"context"
	"strconv"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/internal/store"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Checkpoint(ctx context.Context) (*string, error) {
	checkpoint, err := q.admin.Checkpoint(work(ctx))
	return &checkpoint, err
}

func (q query) PreviewChangeset(ctx context.Context, input models.ChangesetInput) (*models.ChangesetPayload, error) {
	return q.admin.Apply(work(ctx), input, preview)
}

func (q query) PreviewUndo(ctx context.Context, id string) (*models.ChangesetPayload, error) {
	return q.admin.Undo(work(ctx), id, nil, preview)
}

func (m mutation) ApplyChangeset(ctx context.Context, input models.ChangesetInput) (*models.ChangesetPayload, error) {
	payload, err := m.admin.Apply(work(ctx), input, commit)
	m.logChangeset(ctx, "applyChangeset", payload)
	return payload, err
}

func (m mutation) UndoChangeset(ctx context.Context, id string, accept []models.WarningCode) (*models.ChangesetPayload, error) {
	payload, err := m.admin.Undo(work(ctx), id, accept, commit)
	m.logChangeset(ctx, "undoChangeset", payload)
	return payload, err
}

func (query) Changeset(ctx context.Context, id string) (*models.Changeset, error) {
	return loaders.From(ctx).Changeset(id)()
}

func (q query) Changesets(ctx context.Context, first int, after *string) (*models.ChangesetConnection, error) {
	const list = "changesets"
	before, err := paging.Backwards(list, first, orZero(after))
	if err != nil {
		return nil, err
	}
	found, total, err := q.rows(ctx).ChangesetsBefore(before, first+1)
	page := paging.NewPage(found, first, orZero(after) != "", func(c *models.Changeset) paging.Cursor {
		return paging.Cursor{List: list, ID: strconv.FormatInt(store.ChangesetNumber(c.ID), 10)}
	})
	return &models.ChangesetConnection{Nodes: page.Nodes, Edges: paging.Edges[models.ChangesetEdge](page), PageInfo: page.Info, TotalCount: total}, err
}

type changeset struct{}

func (*root) Changeset() graph.ChangesetResolver { return changeset{} }

func (changeset) UndoneBy(ctx context.Context, c *models.Changeset) (*models.Changeset, error) {
	return loaders.From(ctx).Changeset(c.UndoneByID)()
}

func (changeset) Undoes(ctx context.Context, c *models.Changeset) (*models.Changeset, error) {
	return loaders.From(ctx).Changeset(c.UndoesID)()
}
