package runlog

import (
	"time"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/internal/message"
	"plangraph/internal/store"
	"plangraph/models"
)

// Backlog is what a provider's runs have left undone. Its JSON form is a storage format.
type Backlog struct {
	// AskedAllAt is the end of the last run of the whole provider, if that run got to every scope. Otherwise it is zero.
	AskedAllAt time.Time `json:"askedAllAt,omitzero"`
	// Provider is a fault that is not one biller's: nothing could be fetched, or the list of billers has gaps.
	Provider *Fault `json:"provider,omitempty"`
	// Billers holds the billers whose last fetch failed or was incomplete.
	Billers map[string]Fault `json:"billers,omitempty"`
}

// Fault is a failure that has lasted since its first attempt.
type Fault struct {
	// Name is the biller's, if known.
	Name    string `json:"name,omitempty"`
	Problem string `json:"problem"`
	// Translatable is the same problem for any language. Release 2 wrote none.
	Translatable message.Message `json:"translatable,omitzero"`
	Since        time.Time       `json:"since"`
	TriedAt      time.Time       `json:"triedAt"`
}

// Cause is the problem, for a reader of any language.
func (f Fault) Cause() message.Message {
	if f.Translatable.IsZero() {
		return message.Verbatim(f.Problem)
	}
	return f.Translatable
}

// IsOnlyBillers reports whether fetching the failed billers would leave nothing undone.
func (b Backlog) IsOnlyBillers() bool { return !b.AskedAllAt.IsZero() && b.Provider == nil }

type backlogRow struct {
	Provider models.ProviderCode `gorm:"primaryKey"`
	Backlog  Backlog             `gorm:"serializer:json;not null"`
}

func (backlogRow) TableName() string { return "backlogs" }

// Backlogs returns those of all providers that have run.
func Backlogs(r store.Reader) (map[models.ProviderCode]Backlog, error) {
	var rows []backlogRow
	err := r.SQL().Find(&rows).Error
	backlogs := make(map[models.ProviderCode]Backlog, len(rows))
	for _, row := range rows {
		backlogs[row.Provider] = row.Backlog
	}
	return backlogs, database.Failure(err, "read the backlogs")
}

func saveBacklog(tx *gorm.DB, provider models.ProviderCode, backlog Backlog) error {
	return tx.Clauses(database.Overwrite).Create(&backlogRow{Provider: provider, Backlog: backlog}).Error
}
