package spreadsheet

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"

	"plangraph/internal/message"
)

// archive holds the XML parts of an XLSX file, by their names in lower case.
type archive map[string]*zip.File

func damaged(cause error) error {
	return Problem{Message: message.New("spreadsheet.damaged").Text("cause", fmt.Sprintf("%.200s", cause))}
}

// CheckSize returns [ErrTooLarge] for a workbook that [Read] would refuse for its size.
func CheckSize(workbook []byte) error {
	_, err := openArchive(workbook)
	return err
}

func openArchive(file []byte) (archive, error) {
	zipped, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, damaged(err)
	}
	parts := archive{}
	// The directory can be trusted: package zip fails a part that turns out longer than it says there.
	var unpacked uint64
	for _, part := range zipped.File {
		if unpacked += min(part.UncompressedSize64, MaxBytes+1); unpacked > MaxBytes {
			return nil, ErrTooLarge
		}
		parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	return parts, nil
}

// read hands a part to use as XML, which the format allows in UTF-8 and in UTF-16.
func (a archive) read(part string, use func(*xml.Decoder) error) error {
	if a[part] == nil {
		return fmt.Errorf("its part %s is missing", Quoted(part))
	}
	content, err := a[part].Open()
	if err != nil {
		return err
	}
	defer content.Close()
	buffered := bufio.NewReader(content)
	var text io.Reader = buffered
	switch start, _ := buffered.Peek(2); string(start) {
	case "\xFF\xFE", "<\x00":
		text = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	case "\xFE\xFF", "\x00<":
		text = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(buffered)
	}
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf") { // it is UTF-8 by now, whatever it says
			return input, nil
		}
		if charset, _ := ianaindex.IANA.Encoding(name); charset != nil {
			return charset.NewDecoder().Reader(input), nil
		}
		return nil, fmt.Errorf("the encoding %s is not known", Quoted(name))
	}
	return use(decoder)
}

func (a archive) decode(part string, into any) error {
	return a.read(part, func(decoder *xml.Decoder) error { return decoder.Decode(into) })
}

// links lead from one part of a workbook to others.
type links []struct {
	ID   string `xml:"Id,attr"`
	Type string `xml:"Type,attr"`
	Part string `xml:"Target,attr"`
}

func (a archive) linksOf(part string) (links, error) {
	folder, name := path.Split(part)
	var list struct {
		Links links `xml:"Relationship"`
	}
	err := a.decode(folder+"_rels/"+name+".rels", &list)
	for i, l := range list.Links {
		if !path.IsAbs(l.Part) {
			l.Part = path.Join(folder, l.Part)
		}
		list.Links[i].Part = strings.ToLower(strings.TrimPrefix(l.Part, "/"))
	}
	return list.Links, err
}

func (list links) partOfType(name string) string {
	for _, l := range list {
		if path.Base(l.Type) == name {
			return l.Part
		}
	}
	return ""
}
