package config

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // A schedule may name a zone on a machine that has no zone files.

	"github.com/netresearch/go-cron"
)

// cronParser reads users' settings as robfig/cron does, but fires a time that the clocks skip in spring.
var cronParser = cron.MustNewParser(cron.Minute | cron.Hour | cron.Dom | cron.Month | cron.Dow | cron.Descriptor | cron.RobfigCompat&^cron.DSTSkip)

func parseSchedule(text string) (cron.Schedule, error) {
	if strings.EqualFold(text, "off") {
		return nil, nil
	}
	fields := strings.Fields(text)
	if !strings.HasPrefix(text, "CRON_TZ=") && !strings.HasPrefix(text, "TZ=") {
		// Left alone, cron would use the machine's zone.
		fields = append([]string{"CRON_TZ=UTC"}, fields...)
	}
	schedule, err := cronParser.Parse(strings.Join(fields, " "))
	if err != nil {
		return nil, fmt.Errorf("%q is not off or a cron schedule such as 0 0 * * *: %w", text, err)
	}
	if schedule.Next(time.Now()).IsZero() {
		return nil, fmt.Errorf("%q never fires", text)
	}
	return schedule, nil
}
