package resolvers

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"plangraph/graph"
	"plangraph/loaders"
	"plangraph/models"
)

func (query) PriceList(ctx context.Context) (*models.PriceList, error) {
	set := loaders.From(ctx)
	return set.PriceList(set.View.PriceList)
}

func (q query) PriceLists(ctx context.Context) ([]*models.PriceList, error) {
	return q.rows(ctx).PriceLists()
}

func loadPriceLists(ctx context.Context, codes []string) (lists []*models.PriceList, err error) {
	lists = make([]*models.PriceList, len(codes))
	for i, code := range codes {
		if lists[i], err = loaders.From(ctx).PriceList(code); err != nil {
			return nil, err
		}
	}
	return lists, nil
}

func (m mutation) SetPriceList(ctx context.Context, code, name string) (*models.PriceListPayload, error) {
	payload, err := m.admin.SetPriceList(work(ctx), code, name)
	if err == nil && payload.PriceList != nil {
		m.logChange(ctx, "setPriceList", payload.PriceList.ID())
	}
	return payload, err
}

func (m mutation) DeletePriceList(ctx context.Context, code string) (*models.PriceListPayload, error) {
	payload, err := m.admin.DeletePriceList(work(ctx), code)
	if err == nil && payload.PriceList != nil {
		m.logChange(ctx, "deletePriceList", payload.PriceList.ID())
	}
	return payload, err
}

func (m mutation) CreatePriceListKey(ctx context.Context, priceList, label string) (*models.PriceListKeyPayload, error) {
	payload, err := m.admin.CreateKey(work(ctx), priceList, label)
	if err == nil && payload.Key != nil {
		m.logChange(ctx, "createPriceListKey", payload.Key.ID, "price_list", priceList)
	}
	return payload, err
}

func (m mutation) RevokePriceListKey(ctx context.Context, id string) (*models.PriceListKeyPayload, error) {
	payload, err := m.admin.RevokeKey(work(ctx), id)
	if err == nil && payload.Key != nil {
		m.logChange(ctx, "revokePriceListKey", id, "price_list", payload.Key.PriceList)
	}
	return payload, err
}

type priceList struct{ *root }

func (r *root) PriceList() graph.PriceListResolver { return priceList{r} }

func (r priceList) Keys(ctx context.Context, list *models.PriceList) ([]*models.PriceListKey, error) {
	ctx = work(ctx)
	state, err := r.mirror.Current(ctx)
	if err != nil {
		return nil, err
	}
	keys := []*models.PriceListKey{}
	for _, key := range state.Keys {
		if key.PriceList == list.Code {
			keys = append(keys, key)
		}
	}
	slices.SortFunc(keys, func(a, b *models.PriceListKey) int {
		return cmp.Or(a.CreatedAt.Compare(b.CreatedAt), strings.Compare(a.ID, b.ID))
	})
	return keys, nil
}
