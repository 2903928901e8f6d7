package config

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // A schedule may name a zone on a machine that has no zone files.

	"github.com/robfig/cron/v3"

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

func parseSchedule(text string) (cron.Schedule, error) {
	if strings.EqualFold(text, "off") {
		return nil, nil
	}
	fields := strings.Fields(text)
	if !strings.HasPrefix(text, "CRON_TZ=") && !strings.HasPrefix(text, "TZ=") {
		// Left alone, cron would use the machine's zone.
		fields = append([]string{"CRON_TZ=UTC"}, fields...)
	}
	if len(fields) == 1 { // cron panics on this.
		return nil, fmt.Errorf("%q names a zone but no times", text)
	}
	const weekdayField = 5 // after the zone
	if len(fields) == weekdayField+1 {
		fields[weekdayField] = withSundayAsZero(fields[weekdayField])
	}
	schedule, err := cron.ParseStandard(strings.Join(fields, " "))
	if err != nil {
		return nil, fmt.Errorf("%q is not off or a cron schedule such as 0 0 * * *: %w", text, err)
	}
	if schedule.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%q never fires", text)
	}
	return schedule, nil
}

var (
	weekdays     = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	untilASunday = regexp.MustCompile(`^(?:([0-7]|[a-z]{3})-)?(7|sun)(?:/([1-9]))?$`)
)

// withSundayAsZero rewrites the days of the week that end on a Sunday, such as 7, 5-7 or mon-sun.
// Unix cron takes both 0 and 7 for that day, and the library only 0.
func withSundayAsZero(field string) string {
	items := strings.Split(strings.ToLower(field), ",")
	for i, item := range items {
		match := untilASunday.FindStringSubmatch(item)
		if match == nil {
			continue
		}
		first, err := strconv.Atoi(cmp.Or(match[1], match[2]))
		if err != nil {
			first = slices.Index(weekdays, cmp.Or(match[1], match[2]))
		}
		if first < 0 || first == 0 && match[2] == "sun" {
			continue // the library refuses it, or reads it as it always has
		}
		step, _ := strconv.Atoi(cmp.Or(match[3], "1"))
		var days []string
		for day := first; day <= 7; day += step {
			days = append(days, strconv.Itoa(day%7))
		}
		items[i] = strings.Join(days, ",")
	}
	return strings.Join(items, ",")
}
