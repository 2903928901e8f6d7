// Command bare sends stored replies with net/http and nothing else: the most that a response cache could do.
//
// Usage: bare ADDRESS FILE, where the file is a JSON object of replies by request body.
package main

import (
	"encoding/json"
	"io"
	"log"
	"net/http"
	"os"
	"strconv"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: bare ADDRESS FILE")
	}
	stored, err := os.ReadFile(os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	var known replies
	if err := json.Unmarshal(stored, &known); err != nil {
		log.Fatal(err)
	}
	log.Fatal(http.ListenAndServe(os.Args[1], known))
}

type replies map[string][]byte

func (known replies) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	request, err := io.ReadAll(r.Body)
	reply, ok := known[string(request)]
	if err != nil || !ok {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.Header().Set("Content-Length", strconv.Itoa(len(reply)))
	_, _ = w.Write(reply)
}
