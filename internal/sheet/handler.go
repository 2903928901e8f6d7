package sheet

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"plangraph/internal/message"
	"plangraph/internal/spreadsheet"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	// transferTime replaces the server's own limits, which are too short for a large sheet on a slow line.
	transferTime = 10 * time.Minute
	// heartbeat repeats the last progress, so that no proxy takes the reply for dead.
	heartbeat = 10 * time.Second
)

var contentTypes = map[Format]string{
	CSV:  "text/csv; charset=utf-8",
	XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

type handler struct {
	store *store.Store
	log   *slog.Logger
	now   func() time.Time
	// turn lets one sheet be in memory at a time.
	turn chan struct{}
}

// Handler serves the routes under /admin/sheets/. Sheets hold costs, so mount it for admins only.
// It keeps nothing between requests: the file is sent again to apply it, and any replica can answer.
func Handler(s *store.Store, log *slog.Logger, now func() time.Time) http.Handler {
	h := &handler{store: s, log: log, now: now, turn: make(chan struct{}, 1)}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /admin/sheets/export", h.serveExport)
	routes.HandleFunc("POST /admin/sheets/preview", func(w http.ResponseWriter, r *http.Request) { h.serveImport(w, r, Request{}) })
	routes.HandleFunc("POST /admin/sheets/apply", h.serveApply)
	return routes
}

// line is one line of an import's reply, or the whole of a refusal. One field is set.
type line struct {
	Progress *Progress `json:"progress,omitempty"`
	Result   *Result   `json:"result,omitempty"`
	Error    string    `json:"error,omitempty"`
}

func localeOf(r *http.Request) string { return r.URL.Query().Get("locale") }

func refuse(w http.ResponseWriter, r *http.Request, status int, why message.Message) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(line{Error: why.In(localeOf(r))})
}

func (h *handler) inTurn(ctx context.Context, work func() error) error {
	select {
	case h.turn <- struct{}{}:
		defer func() { <-h.turn }()
		return work()
	case <-ctx.Done():
		return ctx.Err()
	}
}

// explain logs an error that is not the admin's fault, since its text can hold a statement.
func (h *handler) explain(ctx context.Context, err error) (status int, why message.Message) {
	if why, isRefusal := errors.AsType[message.Message](err); isRefusal {
		return http.StatusBadRequest, why
	}
	if ctx.Err() == nil {
		h.log.ErrorContext(ctx, "a price sheet failed", "error", err)
	}
	return http.StatusServiceUnavailable, message.New("sheet.failed")
}

func (h *handler) serveExport(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	format := cmp.Or(Format(strings.ToLower(query.Get("format"))), XLSX)
	selection := Selection{Provider: query.Get("provider"), Operator: query.Get("operator"), PriceList: query.Get("priceList")}
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(transferTime))
	var file []byte
	err := h.inTurn(r.Context(), func() (err error) {
		file, err = Export(r.Context(), h.store, selection, format)
		return err
	})
	if err != nil {
		status, why := h.explain(r.Context(), err)
		refuse(w, r, status, why)
		return
	}
	w.Header().Set("Content-Type", contentTypes[format])
	w.Header().Set("Content-Length", strconv.Itoa(len(file)))
	w.Header().Set("Content-Disposition", fmt.Sprintf(`attachment; filename="prices-%s.%s"`, h.now().UTC().Format(time.DateOnly), format))
	_, _ = w.Write(file)
}

func (h *handler) serveApply(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	request := Request{Apply: true, Fingerprint: query.Get("fingerprint"), MustAccept: query.Has("accept")}
	if request.Fingerprint == "" {
		refuse(w, r, http.StatusBadRequest, message.New("sheet.noFingerprint"))
		return
	}
	for code := range strings.SplitSeq(strings.Join(query["accept"], ","), ",") {
		request.Accept = append(request.Accept, models.WarningCode(strings.TrimSpace(code)))
	}
	h.serveImport(w, r, request)
}

func (h *handler) serveImport(w http.ResponseWriter, r *http.Request, request Request) {
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(transferTime))
	_ = control.SetWriteDeadline(time.Now().Add(transferTime))
	var err error
	request.Locale = localeOf(r)
	editedOnly := cmp.Or(r.URL.Query().Get("editedOnly"), "false")
	if request.EditedOnly, err = strconv.ParseBool(editedOnly); err != nil {
		refuse(w, r, http.StatusBadRequest, message.New("sheet.badEditedOnly").Text("text", quoted(editedOnly)))
		return
	}
	if request.File, err = io.ReadAll(http.MaxBytesReader(w, r.Body, MaxBytes)); err != nil {
		if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
			refuse(w, r, http.StatusRequestEntityTooLarge, spreadsheet.ErrTooLarge.Message)
		} else {
			refuse(w, r, http.StatusBadRequest, message.New("sheet.uploadBrokeOff"))
		}
		return
	}
	_ = control.SetReadDeadline(time.Time{}) // its passing would cancel the request

	w.Header().Set("Content-Type", "application/x-ndjson")
	w.Header().Set("X-Accel-Buffering", "no") // or nginx holds the progress back
	send := func(m line) {
		_ = control.SetWriteDeadline(time.Now().Add(transferTime))
		_ = json.NewEncoder(w).Encode(m)
		_ = control.Flush()
	}
	result, err := h.importWithProgress(r.Context(), request, send)
	if err != nil {
		_, why := h.explain(r.Context(), err)
		send(line{Error: why.In(request.Locale)})
		return
	}
	if result.Status == Applied {
		h.log.InfoContext(r.Context(), "price sheet applied", "changeset", result.Changeset, "rulesSet", result.RulesSet, "rulesDeleted", result.RulesDeleted, "affected", result.Affected)
	}
	send(line{Result: result})
}

// importWithProgress sends from another goroutine, and drops reports that the client is too slow for.
// An import holds the catalog's lock, so it must never wait for a client.
func (h *handler) importWithProgress(ctx context.Context, request Request, send func(line)) (result *Result, err error) {
	reports, allSent := make(chan Progress, 16), make(chan struct{})
	request.OnProgress = func(p Progress) {
		select {
		case reports <- p:
		default:
		}
	}
	go func() {
		defer close(allSent)
		for last, isOpen := (Progress{Reading, 0, len(request.File)}), true; isOpen; {
			send(line{Progress: &last})
			select {
			case last, isOpen = <-reports:
			case <-time.After(heartbeat):
			}
		}
	}()
	defer func() {
		close(reports)
		<-allSent
	}()
	err = h.inTurn(ctx, func() error {
		result, err = Import(ctx, h.store, request)
		return err
	})
	return result, err
}
