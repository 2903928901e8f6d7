package admin

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"plangraph/internal/history"
	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/store"
	"plangraph/models"
)

// KeyPrefix begins the secret of every price list key, which tells it from an admin token.
const KeyPrefix = "pgk_"

// KeyHash is what is stored of a secret. The secret is long and random, so a fast hash is enough.
func KeyHash(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// CreateKey makes a key for a price list. Its secret is in the payload, and nowhere else.
func (a *Admin) CreateKey(ctx context.Context, priceList, label string) (payload *models.PriceListKeyPayload, err error) {
	err = a.store.Change(ctx, func(tx *store.Tx) error {
		payload = &models.PriceListKeyPayload{}
		key := &models.PriceListKey{ID: newID("key"), PriceList: priceList, Label: strings.TrimSpace(label), CreatedAt: tx.Now}
		if list, _, err := findPriceList(tx, priceList); err != nil {
			return err
		} else if list == nil {
			payload.Errors = []*models.UserError{pricing.UnknownPriceList("priceList", priceList)}
		}
		if payload.Errors = append(payload.Errors, pricing.CheckName("label", key.Label)...); len(payload.Errors) > 0 {
			return nil
		}
		secret := KeyPrefix + rand.Text()
		payload.Key, payload.Secret = key, models.OptionalText(secret)
		if err := recordAccess(ctx, tx, history.OfKey(nil, key)); err != nil {
			return err
		}
		return tx.AddKey(key, KeyHash(secret))
	})
	return payload, err
}

// RevokeKey deletes a key.
func (a *Admin) RevokeKey(ctx context.Context, id string) (payload *models.PriceListKeyPayload, err error) {
	err = a.store.Change(ctx, func(tx *store.Tx) error {
		payload = &models.PriceListKeyPayload{Errors: refusal(models.NotFound, "id", message.New("list.unknownKey"))}
		keys, err := tx.Keys()
		for _, key := range keys {
			if key.ID != id {
				continue
			}
			payload = &models.PriceListKeyPayload{Key: key}
			if err := recordAccess(ctx, tx, history.OfKey(key, nil)); err != nil {
				return err
			}
			return tx.DeleteKey(id)
		}
		return err
	})
	return payload, err
}
