package config

import (
	"fmt"
	"regexp"
	"strings"
	"time"
	_ "time/tzdata" // A schedule may name a zone on a machine that has no zone files.

	"github.com/netresearch/go-cron"
)

// With DowOrDom, a schedule that names both a day of the month and a weekday fires on either, as in Unix cron.
var cronParser = cron.MustNewParser(cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow | cron.Descriptor | cron.DowOrDom)

func parseSchedule(text string) (cron.Schedule, error) {
	if strings.EqualFold(text, "off") {
		return nil, nil
	}
	fields := strings.Fields(text)
	if !strings.HasPrefix(text, "CRON_TZ=") && !strings.HasPrefix(text, "TZ=") {
		// Left alone, cron would use the machine's zone.
		fields = append([]string{"CRON_TZ=UTC"}, fields...)
	}
	if times := fields[1:]; len(times) == len(lowestValues) {
		respellSteps(times)
	}
	schedule, err := cronParser.Parse(strings.Join(fields, " "))
	if err != nil {
		return nil, fmt.Errorf("%q is not off or a cron schedule such as 0 0 * * *: %w", text, err)
	}
	if schedule.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%q never fires", text)
	}
	if byClock, ok := schedule.(*cron.SpecSchedule); ok {
		return clockSchedule{*byClock}, nil
	}
	return schedule, nil
}

var (
	lowestValues = []string{"0", "0", "1", "1", "0"}
	fromAWeekday = regexp.MustCompile(`(?i)(^|,)([0-6]|[a-z]{3})/`)
	untilSunday  = regexp.MustCompile(`(?i)([1-6]|mon|tue|wed|thu|fri|sat)-sun/`)
	steppedRange = regexp.MustCompile(`([^,/-]+)(?:-[^,/]+)?/0*[1-9]\d*`)
)

// respellSteps keeps the meaning that steps have in users' settings, where the library differs.
// Its week has a Sunday at both ends, and it refuses a step that leaves its range at once, as in */60.
func respellSteps(times []string) {
	weekdays := &times[len(times)-1]
	*weekdays = untilSunday.ReplaceAllString(fromAWeekday.ReplaceAllString(*weekdays, "$1$2-sat/"), "$1-7/")
	for i, field := range times {
		isValid := func(item string) bool {
			_, err := cron.MustNewParser(cron.Minute << i).Parse(item)
			return err == nil
		}
		times[i] = steppedRange.ReplaceAllStringFunc(field, func(item string) string {
			if span, _, _ := strings.Cut(item, "/"); isValid(item) || !isValid(span) {
				return item
			}
			first := steppedRange.FindStringSubmatch(item)[1]
			return strings.NewReplacer("*", lowestValues[i], "?", lowestValues[i]).Replace(first)
		})
	}
}

// clockSchedule fires a time that the clocks skip in spring as if they had not moved yet.
// The library sees to that in most zones, but not where the skipped hour follows midnight, as in Cairo.
type clockSchedule struct{ spec cron.SpecSchedule }

func (s clockSchedule) Next(after time.Time) time.Time {
	zone, everyHour := s.spec.Location, s.spec
	everyHour.Location = time.UTC // which skips none
	wanted := everyHour.Next(withZone(after.In(zone), time.UTC))
	moment := withZone(wanted, zone)
	shown := withZone(moment, time.UTC)
	if wanted.IsZero() || shown.Equal(wanted) {
		return s.spec.Next(after)
	}
	// For a time that does not exist, time.Date may give the hour before or the hour after.
	return moment.Add(max(wanted.Sub(shown), 0))
}

// withZone is the moment at which the zone's clocks show what t shows.
func withZone(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}
