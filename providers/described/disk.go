package described

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"time"

	"plangraph/internal/background"
	"plangraph/internal/spreadsheet"
	"plangraph/providers/internal/upstream"
)

// read hands the source's content to a reader, from the network or from the disk.
func (f *fetch) read(ctx context.Context, arguments []argument, read upstream.Reader) error {
	s := &f.file.source
	if s.file == "" {
		return f.send(ctx, arguments, read)
	}
	content, err := readSettled(ctx, s.file, cmp.Or(f.limits.RetryWaitMin, time.Second))
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the path may come from a setting
	}
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", s.shownFile, err)
	}
	f.log.Request("read %s: %d bytes", s.shownFile, len(content))
	fault, err := read(http.StatusOK, nil, content)
	switch {
	case fault != nil:
		return fmt.Errorf("%s reports a failure: %s", s.shownFile, f.api.Redact(string(fault.Message), ""))
	case err != nil:
		return fmt.Errorf("%s: %w", s.shownFile, err)
	default:
		return nil
	}
}

// readSettled refuses a file that changes while it is read, or soon after it was last written. It is still being copied.
func readSettled(ctx context.Context, path string, settle time.Duration) ([]byte, error) {
	before, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !before.Mode().IsRegular():
		return nil, errors.New("it is not a plain file")
	case before.Size() == 0:
		return nil, errors.New("the file is empty")
	case before.Size() > spreadsheet.MaxBytes:
		return nil, fmt.Errorf("the file is larger than %d MiB", spreadsheet.MaxBytes>>20)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if wait := settle - time.Since(before.ModTime()).Abs(); wait > 0 && !background.Pause(ctx, wait) {
		return nil, context.Cause(ctx)
	}
	after, err := os.Stat(path)
	if err == nil && (after.Size() != int64(len(content)) || !after.ModTime().Equal(before.ModTime())) {
		err = errors.New("the file is still being written")
	}
	return content, err
}
