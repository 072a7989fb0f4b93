package foreign_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"html"
	"math/rand/v2"
	"mime/quotedprintable"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/sss/sss/internal/core/format"
	"github.com/sss/sss/internal/enc/resemble"
	"github.com/sss/sss/internal/foreign"
	"github.com/sss/sss/internal/foreign/gfshare"
	"github.com/sss/sss/internal/foreign/tools"
	"github.com/sss/sss/internal/foreign/vault"
)

func zipOf(method uint16, files ...file) []byte {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, f := range files {
		member, _ := w.CreateHeader(&zip.FileHeader{Name: f.name, Method: method})
		member.Write(f.data)
	}
	w.Close()
	return b.Bytes()
}

func tarOf(files ...file) []byte {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for _, f := range files {
		w.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.data))})
		w.Write(f.data)
	}
	w.Close()
	return b.Bytes()
}

func gzipOf(data []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	w.Write(data)
	w.Close()
	return b.Bytes()
}

func randomBytes(n int) []byte {
	b := make([]byte, n)
	rand.NewChaCha8([32]byte{1}).Read(b)
	return b
}

func quotedPrintable(contentType, body string) string {
	var b strings.Builder
	w := quotedprintable.NewWriter(&b)
	w.Write([]byte(body))
	w.Close()
	return "Content-Type: " + contentType + "\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n" + b.String()
}

func attachment(name string, data []byte) string {
	rows := slices.Collect(slices.Chunk(base64.StdEncoding.AppendEncode(nil, data), 76))
	return "Content-Type: application/octet-stream\r\nContent-Disposition: attachment; filename=" + name +
		"\r\nContent-Transfer-Encoding: base64\r\n\r\n" + string(bytes.Join(rows, []byte("\r\n")))
}

// mailOf signs the mail with base64 whose last row is as long as a key.
func mailOf(kind string, parts ...string) []byte {
	signature := base64.StdEncoding.EncodeToString(randomBytes(57 + 33))
	head := "DKIM-Signature: v=1; b=" + signature[:76] + "\r\n " + signature[76:] + "\r\n" +
		"From: ann@example.org\r\nSubject: keys\r\nMIME-Version: 1.0\r\n" +
		"Content-Type: multipart/" + kind + "; boundary=cut\r\n"
	return []byte(head + "\r\n--cut\r\n" + strings.Join(parts, "\r\n--cut\r\n") + "\r\n--cut--\r\n")
}

func inBase64(keys [][]byte) (lines []string) {
	for _, key := range keys {
		lines = append(lines, base64.StdEncoding.EncodeToString(key))
	}
	return lines
}

func TestWrappedKeysCountOnce(t *testing.T) {
	secret, keys := deal(1, 3, 5, 32)
	keys[1] = spoil(keys[1], 7)
	var message string
	var files []file
	for i, key := range inBase64(keys) {
		message += "As you asked me on the telephone, here is one: " + key + "\n"
		files = append(files, text(fmt.Sprintf("holder%d/key.txt", i), key+"\n"))
	}
	entities := strings.NewReplacer("+", "&#43;", "/", "&#x2F;", "a", "&#97;", "\n", "<br>")
	page := "<html><body><p>" + entities.Replace(message) + "</p></body></html>"
	plain := quotedPrintable("text/plain", message)
	for name, data := range map[string][]byte{
		"stored zip":       zipOf(zip.Store, files...),
		"deflated zip":     zipOf(zip.Deflate, files...),
		"tar":              tarOf(files...),
		"tar.gz":           gzipOf(tarOf(files...)),
		"html":             []byte(page),
		"plain html":       []byte("<html><pre>" + html.EscapeString(message) + "</pre></html>"),
		"json":             fmt.Appendf(nil, `{"messages": [{"text": %q}]}`, message),
		"mail":             mailOf("mixed", plain),
		"mail, both ways":  mailOf("alternative", plain, quotedPrintable("text/html", page)),
		"attached text":    mailOf("mixed", attachment("keys.txt", []byte(message))),
		"attached zip":     mailOf("mixed", attachment("keys.zip", zipOf(zip.Deflate, files...))),
		"large attachment": mailOf("mixed", plain, attachment("noise.bin", randomBytes(57*4200+33))),
	} {
		got, r := recoverAll(t, read(t, vault.Tool{}, file{name, data}), given(3))
		if !bytes.Equal(got, secret) || verdicts(r) != ".W..." {
			t.Errorf("%s: %s, %+v", name, verdicts(r), r)
		}
		for _, s := range r.Skipped {
			if format.IsUnread(s.Err) {
				t.Errorf("%s: %+v", name, s)
			}
		}
	}
}

func TestAWrappedKeyKeepsItsPlace(t *testing.T) {
	init := file{"init.json", readFile(t, "testdata/vault/init.json")}
	found := recognise(t, vault.Tool{}, file{"all.zip", zipOf(zip.Store, init)})
	bare := recognise(t, vault.Tool{}, init)
	if len(found.Shares) != 7 || !slices.Equal(found.Thresholds, []int{3}) {
		t.Fatalf("%d shares, thresholds %v", len(found.Shares), found.Thresholds)
	}
	for i, s := range found.Shares {
		want := "all.zip/" + bare.Shares[i].Source.String()
		if s.Source.String() != want || s.Number != i+1 || s.File != "all.zip" || s.Tool != resemble.Vault {
			t.Errorf("share %d is from %s in %s, with number %d and tool %s", i, s.Source, s.File, s.Number, s.Tool)
		}
	}
}

func TestOneArchiveDoesNotOutvoteTheOtherHolders(t *testing.T) {
	_, keys := deal(1, 3, 4, 32)
	_, own := deal(2, 3, 9, 32)
	each := func(keys [][]byte) (files []file) {
		for i, key := range inBase64(keys) {
			files = append(files, text(fmt.Sprint("key", i), key))
		}
		return files
	}
	files := append(each(keys), file{"liar.zip", zipOf(zip.Deflate, each(own)...)})
	if _, r := recoverAll(t, read(t, vault.Tool{}, files...), given(3)); verdicts(r) != strings.Repeat("?", 13) {
		t.Errorf("%s: %s", verdicts(r), r.Assurance)
	}
}

func TestAFalseWrapperHidesNoKey(t *testing.T) {
	_, keys := deal(1, 3, 4, 32)
	lines := inBase64(keys)
	for _, start := range []string{
		"<html><p>" + lines[0] + "</p><!-- ",
		"<html><p>" + lines[0] + "</p><script>",
		"From: a@example.org\nSubject: " + lines[0] + "\nContent-Transfer-Encoding: base64\n",
		string(zipOf(zip.Deflate, text("key", lines[0]))),
	} {
		found := recognise(t, vault.Tool{}, text("stdin", start+"\n"+strings.Join(lines[1:], "\n")+"\n"))
		if _, r := recoverAll(t, combinerOf(vault.Tool{}, found), given(3)); verdicts(r) != "...." {
			t.Errorf("%.30q: %s", start, verdicts(r))
		}
	}
}

func TestUnwrappingBringsBackNoReplacedKey(t *testing.T) {
	_, keys := deal(1, 3, 2, 32)
	lines := inBase64(keys)
	secret := "apiVersion: v1\nstringData:\n  unseal-0: " + lines[0] + "\nmetadata:\n  annotations:\n" +
		"    kubectl.kubernetes.io/last-applied-configuration: |\n" +
		`      {"apiVersion":"v1","stringData":{"unseal-0":"` + lines[1] + "\"}}\n"
	found := recognise(t, vault.Tool{}, text("secret.yaml", secret))
	if len(found.Shares) != 1 || !bytes.Equal(found.Shares[0].Bytes, keys[0]) {
		t.Errorf("%d shares", len(found.Shares))
	}
}

func TestWhatIsLeftUnreadIsNamed(t *testing.T) {
	_, keys := deal(1, 3, 4, 32)
	honest := text("keys", strings.Join(inBase64(keys), "\n"))
	whole := zipOf(zip.Deflate, file{"key.001", randomBytes(3000)})
	bomb := zipOf(zip.Deflate, file{"bomb", make([]byte, 40<<20)}, honest)
	for _, tool := range tools.All {
		for _, f := range []file{{"cut.zip", whole[:1500]}, {"bomb.zip", bomb}} {
			found := recognise(t, tool, f)
			unread := 0
			for _, note := range found.Notes {
				if format.IsUnread(note.Err) && note.File == f.name {
					unread++
				}
			}
			if unread == 0 {
				t.Errorf("%s, %s: %+v", tool.Info().Name, f.name, found.Notes)
			}
			if tool == (vault.Tool{}) && f.name == "bomb.zip" && len(found.Shares) != 4 {
				t.Errorf("beside the bomb, %d keys were read", len(found.Shares))
			}
		}
	}
}

func TestGFShareFilesInArchives(t *testing.T) {
	paths, _ := filepath.Glob("testdata/gfshare/secret.*")
	var files []file
	for _, path := range paths[:4] {
		name := filepath.Base(path)
		files = append(files, file{"all/" + name, readFile(t, path)})
		files = append(files, text("__MACOSX/all/._"+name, "\x00\x05\x16\x07 attributes"))
	}
	for name, data := range map[string][]byte{
		"zip":    zipOf(zip.Deflate, files...),
		"tar":    tarOf(files...),
		"tar.gz": gzipOf(tarOf(files...)),
		"mail":   mailOf("mixed", attachment("all.zip", zipOf(zip.Store, files...))),
	} {
		got, r := recoverAll(t, read(t, gfshare.Tool{}, file{name, data}), given(3))
		if !bytes.Equal(got, readFile(t, "testdata/gfshare/secret")) || verdicts(r) != "...." || len(r.Skipped) > 0 {
			t.Errorf("%s: %+v", name, r)
		}
	}

	// The secret itself may be an archive, and lie beside its shares.
	found := recognise(t, gfshare.Tool{}, file{"backup.tar", tarOf(text("a", "1"), text("b", "2"))})
	if len(found.Notes) != 1 || found.Notes[0].Source != "backup.tar" {
		t.Errorf("notes %+v", found.Notes)
	}
}

func TestLargeGFShareFilesAreReadInPlace(t *testing.T) {
	const size = 1 << 30
	path := filepath.Join(t.TempDir(), "large.007")
	write(t, path, "start")
	if err := os.Truncate(path, size); err != nil {
		t.Skip(err)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	found := recognise(t, gfshare.Tool{}, file{name: path})
	runtime.ReadMemStats(&after)
	if len(found.Shares) != 1 || after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Fatalf("%d shares, after allocating %d bytes", len(found.Shares), after.TotalAlloc-before.TotalAlloc)
	}
	s := found.Shares[0]
	if s.Number != 7 || s.InPlace.Size() != size || string(format.ReadUpTo(s.InPlace, 0, 5)) != "start" {
		t.Errorf("%+v", s)
	}
}

func write(t *testing.T, path, data string) {
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
}

func sources(r *foreign.Report) (skipped []string) {
	for _, s := range r.Skipped {
		skipped = append(skipped, s.Source)
	}
	return skipped
}

func TestFolderEntries(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "large", string(make([]byte, vault.MaxTextSize+1)))
	if err := os.Mkdir("inner", 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink("nowhere", "link"); err != nil {
		t.Skip(err)
	}
	for tool, want := range map[string]string{"OpenBao": "[large inner] D", "gfshare": "[large link inner] "} {
		r, _ := read(t, tools.Lookup(tool), file{name: "."}).Verify(t.Context(), given(2))
		if got := fmt.Sprint(sources(r), " ", verdicts(r)); got != want {
			t.Errorf("%s: got %s, want %s", tool, got, want)
		}
	}
}

func TestAppleDoubleFilesAreToldByTheirMagic(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "key.001", "share")
	write(t, "._key.001", "\x00\x05\x16\x07x")
	write(t, "._key.002", "share")
	found := recognise(t, gfshare.Tool{}, file{name: "."})
	if len(found.Notes) > 0 || len(found.Shares) != 2 || found.Shares[0].Source.Name != "._key.002" {
		t.Errorf("%+v", found)
	}
}

func TestTheGuardsKnowAVaultKey(t *testing.T) {
	_, keys := deal(1, 3, 3, 32)
	key := inBase64(keys)[0]
	for typed, want := range map[string]resemble.Sign{
		key[1:]:                   resemble.OtherShare,
		key[:22] + " " + key[22:]: resemble.ReadableOtherShare,
	} {
		got := resemble.Find([]byte(typed), resemble.OtherShare|resemble.ReadableOtherShare)
		if got != (resemble.Likeness{Sign: want, Tool: resemble.Vault}) {
			t.Errorf("%s: %+v", typed, got)
		}
	}
}
