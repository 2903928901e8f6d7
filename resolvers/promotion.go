package resolvers

import (
	"context"
	"encoding/binary"
	"slices"
	"time"

	"plangraph/graph"
	"plangraph/internal/paging"
	"plangraph/loaders"
	"plangraph/models"
)

func (q query) Promotions(ctx context.Context, first int, after *string) (*models.PromotionConnection, error) {
	const list = "promotions"
	last, err := paging.Forward(list, first, orZero(after))
	if err != nil {
		return nil, err
	}
	var endsAt int64
	if _, err := binary.Decode([]byte(orZero(last).Key), binary.BigEndian, &endsAt); err != nil && last != nil {
		return nil, paging.BadCursor("after")
	}
	found, err := q.rows(ctx).PromotionsAfter(time.UnixMicro(endsAt), orZero(last).ID, first+1)
	promotions := make([]*models.Promotion, len(found))
	for i, staged := range found {
		promotions[i] = staged.Promotion
	}
	page := paging.NewPage(promotions, first, last != nil, func(p *models.Promotion) paging.Cursor {
		return paging.Cursor{List: list, Key: string(binary.BigEndian.AppendUint64(nil, uint64(p.EndsAt.UnixMicro()))), ID: p.ID}
	})
	return &models.PromotionConnection{Nodes: page.Nodes, Edges: paging.Edges[models.PromotionEdge](page), PageInfo: page.Info}, err
}

func (q query) PreviewPromotion(ctx context.Context, input models.PromotionInput) (*models.PromotionPayload, error) {
	return q.admin.EditPromotion(work(ctx), models.Edit{SetPromotion: &input}, preview)
}

func (m mutation) SetPromotion(ctx context.Context, input models.PromotionInput) (*models.PromotionPayload, error) {
	payload, err := m.admin.EditPromotion(work(ctx), models.Edit{SetPromotion: &input}, commit)
	if err == nil && payload.Promotion != nil {
		m.logChange(ctx, "setPromotion", payload.Promotion.ID, "affected", payload.Affected)
	}
	return payload, err
}

func (m mutation) DeletePromotion(ctx context.Context, id string) (*models.PromotionPayload, error) {
	payload, err := m.admin.EditPromotion(work(ctx), models.Edit{DeletePromotion: &id}, commit)
	if err == nil && payload.Promotion != nil {
		m.logChange(ctx, "deletePromotion", id, "affected", payload.Affected)
	}
	return payload, err
}

type promotion struct{}

func (*root) Promotion() graph.PromotionResolver { return promotion{} }

// Targets leaves out any that has not been synced yet, as after promotions are restored from a backup.
func (promotion) Targets(ctx context.Context, p *models.Promotion) ([]models.Node, error) {
	nodes, err := loaders.All(p.TargetIDs, loaders.From(ctx).Node)
	return slices.DeleteFunc(nodes, func(node models.Node) bool { return node == nil }), err
}

func (promotion) PriceLists(ctx context.Context, p *models.Promotion) ([]*models.PriceList, error) {
	return loadPriceLists(ctx, p.PriceListCodes)
}
