package config

import (
	"strings"
	"testing"
	"time"
)

// firings gives the first times at which a schedule fires after a start. All are in UTC.
func firings(t *testing.T, spec, start, layout string, count int) string {
	t.Helper()
	schedule := load(t, "", "PLANGRAPH_SYNC_SCHEDULE="+spec).SyncSchedule
	at, err := time.Parse(time.DateOnly, start)
	if err != nil {
		t.Fatal(err)
	}
	var times []string
	for range count {
		at = schedule.Next(at)
		times = append(times, at.UTC().Format(layout))
	}
	return strings.Join(times, ", ")
}

func TestATimeThatTheClocksSkipStillFires(t *testing.T) {
	for _, c := range []struct{ spec, start, want string }{
		{"CRON_TZ=Europe/Paris 30 2 * * *", "2026-03-28", "Mar 28 01:30, Mar 29 01:30, Mar 30 00:30"},
		{"CRON_TZ=America/New_York 0 2 * * sun", "2026-03-01", "Mar 1 07:00, Mar 8 07:00, Mar 15 06:00"},
		{"CRON_TZ=Africa/Cairo @daily", "2026-04-22", "Apr 22 22:00, Apr 23 22:00, Apr 24 21:00"},
		{"CRON_TZ=America/Santiago 15 0 6 9 *", "2026-01-01", "Sep 6 04:15, Sep 6 03:15, Sep 6 03:15"},
		{"CRON_TZ=Australia/Lord_Howe 10 2 * * *", "2026-10-02", "Oct 2 15:40, Oct 3 15:40, Oct 4 15:10"},
		{"CRON_TZ=Europe/Paris 30 * * * *", "2026-03-29", "Mar 29 00:30, Mar 29 01:30, Mar 29 02:30"},
		{"CRON_TZ=Europe/Paris 30 * * * *", "2026-10-25", "Oct 25 00:30, Oct 25 01:30, Oct 25 02:30"},
	} {
		assertEqual(t, c.spec+": "+firings(t, c.spec, c.start, "Jan 2 15:04", 3), c.spec+": "+c.want)
	}
}

func TestSchedulesOfRelease2KeepTheirMeaning(t *testing.T) {
	for spec, want := range map[string]string{
		"0 0 4 * fri":           "Wed Mar 4 00:00, Fri Mar 6 00:00, Fri Mar 13 00:00",
		"*/60 * * * *":          "Mon Mar 2 01:00, Mon Mar 2 02:00, Mon Mar 2 03:00",
		"0 */24 * * *":          "Tue Mar 3 00:00, Wed Mar 4 00:00, Thu Mar 5 00:00",
		"0 0 */31 */12 *":       "Fri Jan 1 00:00, Sat Jan 1 00:00, Mon Jan 1 00:00",
		"45/15 3-5/6,9 * * *":   "Mon Mar 2 03:45, Mon Mar 2 09:45, Tue Mar 3 03:45",
		"0 0 * * 3/2":           "Wed Mar 4 00:00, Fri Mar 6 00:00, Wed Mar 11 00:00",
		"0 0 * * SAT/1":         "Sat Mar 7 00:00, Sat Mar 14 00:00, Sat Mar 21 00:00",
		"0 0 * * fri-sun/3":     "Fri Mar 6 00:00, Fri Mar 13 00:00, Fri Mar 20 00:00",
		"0 0 * * wed-sun/2,7/2": "Wed Mar 4 00:00, Fri Mar 6 00:00, Sun Mar 8 00:00",
	} {
		assertEqual(t, spec+": "+firings(t, spec, "2026-03-02", "Mon Jan 2 15:04", 3), spec+": "+want)
	}
}
