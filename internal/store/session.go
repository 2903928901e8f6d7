package store

import (
	"context"
	"time"

	"gorm.io/gorm"
)

// Session is one sign-in to the console.
type Session struct {
	// Hash is that of the cookie's secret.
	Hash string
	// OpenedWith stands for the key or token that signed in. The session is worth nothing once that is gone.
	OpenedWith string
	EndsAt     time.Time
}

type sessionRow struct {
	Hash       string `gorm:"primaryKey"`
	OpenedWith string
	EndsAt     int64
}

func (sessionRow) TableName() string { return "sessions" }

// Session returns nil if none has that hash, or if it has ended.
func (r Reader) Session(hash string) (*Session, error) {
	var rows []sessionRow
	if err := r.db.Where("hash = ? AND ends_at > ?", hash, r.store.Now().UnixMicro()).Find(&rows).Error; err != nil || len(rows) == 0 {
		return nil, failure(err, "look up a session")
	}
	return &Session{Hash: hash, OpenedWith: rows[0].OpenedWith, EndsAt: fromMicros(rows[0].EndsAt)}, nil
}

// AddSession also forgets those that have ended. Like DeleteSession, it does not wait for the catalog's lock.
func (s *Store) AddSession(ctx context.Context, session Session) error {
	err := s.db.Transact(ctx, func(tx *gorm.DB) error {
		if err := tx.Where("ends_at <= ?", s.Now().UnixMicro()).Delete(&sessionRow{}).Error; err != nil {
			return err
		}
		return tx.Create(&sessionRow{Hash: session.Hash, OpenedWith: session.OpenedWith, EndsAt: session.EndsAt.UnixMicro()}).Error
	})
	return failure(err, "start a session")
}

// DeleteSession ends one, if it is there.
func (s *Store) DeleteSession(ctx context.Context, hash string) error {
	err := s.db.Transact(ctx, func(tx *gorm.DB) error { return tx.Delete(&sessionRow{Hash: hash}).Error })
	return failure(err, "end a session")
}
