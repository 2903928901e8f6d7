package access

import (
	"context"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/store"
)

// session is one sign-in to the console. Its rows are outside the catalog's lock, so that no large change holds one up.
type session struct {
	// Hash is that of the cookie's secret.
	Hash string `gorm:"primaryKey"`
	// OpenedWith stands for the key or token that signed in. The session is worth nothing once that is gone.
	OpenedWith string
	// EndsAt is in microseconds.
	EndsAt int64
}

func (session) TableName() string { return "sessions" }

// findSession returns nil if none has that hash, or if it has ended.
func (d *Door) findSession(rows store.Reader, hash string) (*session, error) {
	var found []*session
	if err := rows.SQL().Where("hash = ? AND ends_at > ?", hash, d.store.Now().UnixMicro()).Find(&found).Error; err != nil || len(found) == 0 {
		return nil, database.Failure(err, "look up a session")
	}
	return found[0], nil
}

// addSession also forgets those that have ended.
func (d *Door) addSession(ctx context.Context, s session) error {
	err := d.store.DB().Transact(ctx, func(tx *gorm.DB) error {
		if err := tx.Where("ends_at <= ?", d.store.Now().UnixMicro()).Delete(&session{}).Error; err != nil {
			return err
		}
		return tx.Create(&s).Error
	})
	return database.Failure(err, "start a session")
}

func (d *Door) deleteSession(ctx context.Context, hash string) error {
	err := d.store.DB().Transact(ctx, func(tx *gorm.DB) error { return tx.Delete(&session{Hash: hash}).Error })
	return database.Failure(err, "end a session")
}
