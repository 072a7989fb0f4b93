package intake

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"mime/quotedprintable"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/width"
)

// The functions here wrap text as other programs do.

func zipOf(method uint16, files ...string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		w, _ := z.CreateHeader(&zip.FileHeader{Name: file[0], Method: method})
		w.Write([]byte(file[1]))
	}
	z.Close()
	return b.String()
}

func tarOf(files ...string) string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))})
		w.Write([]byte(file[1]))
	}
	w.Close()
	return b.String()
}

func gzipOf(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write([]byte(s))
	w.Close()
	return b.String()
}

func inBase64(s string) (out string) {
	for line := range slices.Chunk([]byte(base64.StdEncoding.EncodeToString([]byte(s))), 76) {
		out += string(line) + "\r\n"
	}
	return "Content-Transfer-Encoding: base64\r\n\r\n" + out
}

func inQuoted(s string) string {
	var b bytes.Buffer
	w := quotedprintable.NewWriter(&b)
	w.Write([]byte(s))
	w.Close()
	return "Content-Transfer-Encoding: quoted-printable\r\n\r\n" + b.String()
}

const envelope = "From: Ann <ann@example.org>\r\nSubject: =?utf-8?q?Gr=C3=BC=C3=9Fe?=\r\n"

func multipartOf(kind string, parts ...string) string {
	return fmt.Sprintf("Content-Type: multipart/%s;\r\n boundary=\"=_%[1]s\"\r\n\r\nThis is MIME.\r\n--=_%[1]s\r\n%s\r\n--=_%[1]s--\r\n",
		kind, strings.Join(parts, "\r\n--=_"+kind+"\r\n"))
}

func attached(name, s string) string {
	return envelope + multipartOf("mixed", "\r\nSee attached.", "Content-Disposition: attachment; filename="+name+"\r\n"+inBase64(s))
}

func quoteJSON(s string) string {
	b, _ := json.Marshal(s)
	return string(b)
}

// eachRow fills in the format for each row, with its spaces replaced.
func eachRow(s, format, space string) (out string) {
	for row := range strings.Lines(s) {
		out += fmt.Sprintf(format, strings.ReplaceAll(strings.TrimSpace(row), " ", space))
	}
	return out
}

// splitRows is eachRow with something put into the middle of each row's first word.
func splitRows(s, format, middle, space string) (out string) {
	for row := range strings.Lines(s) {
		out += eachRow(row[:2]+"\x00"+row[2:], format, space)
	}
	return strings.ReplaceAll(out, "\x00", middle)
}

func inHTML(s string) string {
	return "<html><style>p{top:0}</style>" + splitRows(s, `<div dir="ltr"><b>%s</b></div>`, `</b><b class="x1">`, "&nbsp;")
}

func inRTF(s string) string {
	return `{\rtf1\ansi{\fonttbl{\f0 Courier;}}\uc1 ` + splitRows(s, `%s{\*\bkmkstart a1}\par`+"\n", `\b0 {\deleted 77}`, `\u160\'3f`) + "}"
}

func inChat(s string) string {
	return eachRow(s, `{"id": 7, "from": "Ann", "text": "%s", "sent": "9 May 2026"}`+"\n", `\u00a0`)
}

// wrappers each have a name for their result, less any line number.
var wrappers = map[string]struct {
	source string
	wrap   func(string) string
}{
	"base64 mail": {"f", func(s string) string { return envelope + inBase64("Hello,\n\n"+s) }},
	"quoted mail": {"f", func(s string) string { return envelope + inQuoted(eachRow(s, "%s \n", "\u00a0")) }},
	"no headers":  {"f", func(s string) string { return eachRow(s, "%s=20\n", " ") }},
	"alternatives": {"f", func(s string) string {
		return envelope + multipartOf("alternative", "Content-Type: text/plain\r\n\r\n"+s, "Content-Type: text/html\r\n"+inQuoted(inHTML(s)))
	}},
	"ISO-2022-JP": {"f", func(s string) string {
		wide, _ := japanese.ISO2022JP.NewEncoder().String(width.Widen.String(strings.ReplaceAll(s, "-", "")))
		return "Content-Type: text/plain; charset=ISO-2022-JP\n\n" + wide
	}},
	"attachment":   {"f/a.txt", func(s string) string { return attached("a.txt", s) }},
	"encoded name": {"f/ä.txt", func(s string) string { return attached(`"=?utf-8?q?=C3=A4.txt?="`, s) }},
	"forwarded": {"f/a.txt", func(s string) string {
		return envelope + multipartOf("digest", "Content-Type: message/rfc822\r\n\r\n"+attached("a.txt", s))
	}},
	"mbox": {"f", func(s string) string {
		return "From a Mon\nSubject: hi\n\nHi\n\nFrom b Tue\n" + inBase64(s) + "\nFrom c Wed\nSubject: bye\n\nBye\n"
	}},
	"emlx": {"f", func(s string) string {
		return "812   \n" + envelope + inBase64(s) + "<?xml version=\"1.0\"?>\n<plist><key>flags</key></plist>\n"
	}},
	"broken mail": {"f", func(s string) string {
		return "no header\n" + strings.Replace(inBase64(s), "\r\n\r\n", "\n", 1) + "-- \nSent by a list\n"
	}},
	"cut mail": {"f/a.txt", func(s string) string { return strings.TrimSuffix(attached("a.txt", s), "\r\n--=_mixed--\r\n") }},
	"HTML":     {"f", inHTML},
	"table": {"f", func(s string) string {
		return "<table>" + eachRow(s, "<tr>\n<td><p>%s</p></td></tr>\n", "</p></td>\n<td><p>")
	}},
	"HTML chat": {"f", func(s string) string {
		return eachRow(s, `<div class="from">Ann, 9 May</div><div class="text">%s</div>`, " ")
	}},
	"attributes":   {"f", func(s string) string { return eachRow(s, `<sms from="555 0100" body="%s"/>`+"\n", "&#160;") }},
	"XML":          {"f", func(s string) string { return eachRow(s, "<m><from>Ann</from><text><![CDATA[%s]]></text></m>", " ") }},
	"RTF":          {"f", inRTF},
	"JSON lines":   {"f", inChat},
	"cut JSON":     {"f", func(s string) string { return "[" + strings.ReplaceAll(inChat(s), "\n", ",") + `{"te` }},
	"two fields":   {"f", func(s string) string { return `{"text":` + quoteJSON(s) + `,"html":` + quoteJSON(inHTML(s)) + "}" }},
	"JSON twice":   {"f", func(s string) string { return `{"log":` + quoteJSON(inChat(s)) + "}" }},
	"escaped HTML": {"f", func(s string) string { return "<note>" + html.EscapeString(inHTML(s)) + "</note>" }},
	"Markdown": {"f", func(s string) string {
		return "| |\n|:-:|\n| " + splitRows(s, "**%s**<br>", "**\\_**", "&#32;") + " |\n"
	}},
	"percent": {"f", func(s string) string { return "mailto:?body=" + url.PathEscape(s) }},
	"UTF-16":  {"f", func(s string) string { return "\xff\xfe" + strings.Join(strings.Split(inHTML(s), ""), "\x00") + "\x00" }},
	"zip": {"f/ann/a.txt", func(s string) string {
		return zipOf(zip.Deflate, "ann/", "", "ann/a.txt", s, "__MACOSX/ann/._a.txt", "\x00\x05")
	}},
	"stored zip": {"f/a.txt", func(s string) string { return zipOf(zip.Store, "a.txt", s) }},
	"cut zip":    {"f/a.txt", func(s string) string { z := zipOf(zip.Deflate, "a.txt", s); return z[:len(z)-40] }},
	"litter":     {"f/.DS_Store", func(s string) string { return zipOf(zip.Deflate, ".DS_Store", s) }},
	"tar":        {"f/a.txt", func(s string) string { return tarOf("./a.txt", s) }},
	"gzip":       {"f", func(s string) string { return gzipOf(gzipOf(s)) }},
	"nested": {"f/a.tgz/b.zip/c", func(s string) string {
		return attached("a.tgz", gzipOf(tarOf("b.zip", zipOf(zip.Store, "c", inRTF(s)))))
	}},
	"docx": {"f/word/document.xml", func(s string) string {
		return zipOf(zip.Deflate, "[Content_Types].xml", "<Types/>", "word/document.xml", "<w:document>"+splitRows(s,
			"<w:p><w:r><w:t>%s</w:t></w:r></w:p>", "</w:t></w:r><w:del><w:delText>77</w:delText></w:del><w:r><w:t>", "</w:t><w:tab/><w:t>"))
	}},
	"odt": {"f/content.xml", func(s string) string {
		return zipOf(zip.Deflate, "mimetype", "application/vnd.oasis.opendocument.text", "content.xml",
			splitRows(s, "<text:p>%s</text:p>", "<text:span></text:span>", `<text:s text:c="2"/>`))
	}},
}
