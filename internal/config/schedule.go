package config

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/netresearch/go-cron"

	"plangraph/models"
	"plangraph/providers"
	"plangraph/providers/described"
)

// schedule reads a setting that says when to sync.
func (s *settings) schedule(name, fallback string) cron.Schedule {
	if _, every, ok := strings.Cut(s.text(name), "@every"); ok {
		if interval, err := time.ParseDuration(strings.TrimSpace(every)); err == nil && interval < time.Second {
			s.warn("%s: an interval of %s is taken as one second, which is still far more often than a supplier expects", name, interval)
		}
	}
	return value(s, name, fallback, parseSchedule)
}

// ScheduleOf gives a provider's own schedule, or else the common one. It is nil for off.
func (c Config) ScheduleOf(provider models.ProviderCode) cron.Schedule {
	if own, hasOwn := c.OwnSchedules[provider]; hasOwn {
		return own
	}
	return c.SyncSchedule
}

// ownSchedules lets a setting such as ACME_SYNC_SCHEDULE win over the schedule in acme.yaml.
func (s *settings) ownSchedules(files []*described.File) (own map[models.ProviderCode]cron.Schedule) {
	stated := map[models.ProviderCode]string{ReloadlySlug: ""}
	for _, profile := range providers.BuiltIn() {
		stated[profile.Code] = ""
	}
	for _, file := range files {
		stated[file.Profile.Code] = file.Schedule
	}
	for _, code := range slices.Sorted(maps.Keys(stated)) {
		if name := strings.ToUpper(strings.ReplaceAll(code.Slug(), "-", "_")) + "_SYNC_SCHEDULE"; s.has(name) || stated[code] != "" {
			if own == nil {
				own = map[models.ProviderCode]cron.Schedule{}
			}
			own[code] = s.schedule(name, stated[code])
		}
	}
	return own
}
