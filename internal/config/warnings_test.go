package config

import (
	"strings"
	"testing"
	"time"
)

func TestAMisspeltSettingGetsAWarning(t *testing.T) {
	for given, want := range map[string]string{
		"PLANGRAPH_DATABSE":       "PLANGRAPH_DATABASE?",
		"PLANGRAPH_DB":            "PLANGRAPH_DATABASE?",
		"PLANGRAPH_DATABASE_URL":  "PLANGRAPH_DATABASE?",
		"PLANGRAF_DATABASE":       "PLANGRAPH_DATABASE?",
		"plangraph_database":      "PLANGRAPH_DATABASE?",
		"PLANGRAPH_TOKEN":         "PLANGRAPH_ADMIN_TOKEN?",
		"PLANGRAPH_ADMIN_TOKENS":  "PLANGRAPH_ADMIN_TOKEN?",
		"PLANGRAPH_ADDRESS":       "PLANGRAPH_ADDR?",
		"DIGILEDGE_URL":           "DIGILEDGE_BASE_URL?",
		"ONECLICK_API_KEY":        "ONECLICKDZ_API_KEY?",
		"ONECLICKDZ_KEY_FILE":     "ONECLICKDZ_API_KEY_FILE?",
		"PINE_LABS_CLIENT_SECRET": "PINELABS_CLIENT_SECRET?",
		"PLANGRAPH_COLOUR":        "lists them all",
	} {
		for _, got := range [][]string{load(t, "", given+"=hunter2").Warnings, load(t, given+"=hunter2").Warnings} {
			if len(got) != 1 || !strings.HasPrefix(got[0], given) || !strings.HasSuffix(got[0], want) || strings.Contains(got[0], "hunter2") {
				t.Errorf("%s gave %q", given, got)
			}
		}
	}
	assertEqual(t, load(t, "LOG_LEVEL=debug").Warnings, []string{"LOG_LEVEL is not a setting, and is ignored; did you mean PLANGRAPH_LOG_LEVEL?"})

	_, err := Load([]string{"DIGILEDGE_URL=https://hunter2.example", "DIGILEDGE_BILLERS=B1"}, "none")
	assertRefused(t, err, "did you mean DIGILEDGE_BASE_URL?")
}

func TestOtherProgramsVariablesGetNoWarning(t *testing.T) {
	got := load(t, "MYSQL_PASSWORD=x", "PATH=/bin", "HOST=h", "LOG_LEVEL=debug", "PLANGRAPH_DATABSE=", "PLANGRAPH_TEST_MYSQL=x",
		"PLANGRAPH_SERVICE_HOST=h", "PLANGRAPH_PORT=tcp://h:80", "PLANGRAPH_DB_PORT_3306_TCP_ADDR=h")
	assertEqual(t, got.Warnings, []string(nil))

	got, err := loadFolder(t, map[string]string{"vt.yaml": sheetFile + "name: ${VT_NAME}"}, "VT_NAME=VT", "_=/usr/bin/plangraph")
	assertEqual(t, err, nil)
	assertEqual(t, got.Warnings, []string(nil))
}

func TestSevenIsSunday(t *testing.T) {
	for days, want := range map[string]string{
		"7": "Sun", "6,7": "Sat Sun", "5-7": "Fri Sat Sun", "FRI-SUN": "Fri Sat Sun", "1-7/3": "Mon Thu Sun", "2-7/2": "Tue Thu Sat",
		"0-7": "Mon Tue Wed Thu Fri Sat Sun", "sun": "Sun", "SUN/3": "Wed Sat Sun",
	} {
		schedule := load(t, "", "PLANGRAPH_SYNC_SCHEDULE=0 12 * * "+days).SyncSchedule
		monday := time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)
		var got []string
		for at := schedule.Next(monday); at.Before(monday.AddDate(0, 0, 7)); at = schedule.Next(at) {
			got = append(got, at.Format("Mon"))
		}
		assertEqual(t, days+": "+strings.Join(got, " "), days+": "+want)
	}
}

func TestAnIntervalIsAtLeastASecond(t *testing.T) {
	now := time.Date(2026, time.March, 2, 0, 0, 0, 0, time.UTC)
	for interval, warnings := range map[string]int{"0s": 1, "-5m": 1, "10ms": 1, "1s": 0} {
		got := load(t, "", "PLANGRAPH_SYNC_SCHEDULE=@every "+interval)
		assertEqual(t, got.SyncSchedule.Next(now).Sub(now), time.Second)
		assertEqual(t, len(got.Warnings), warnings)
	}
}
