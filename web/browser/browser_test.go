// Package browser drives recover.html in Chromium, from a file:// address. It is a module of
// its own, to keep chromedp out of sss. The script .ci/page runs it, with the program's path in
// $SSS. If $SCREENSHOTS names a folder, pictures of the page go there.
package browser

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A tab is a browser of its own, and a folder to work in.
type tab struct {
	*testing.T
	ctx context.Context
	dir string
}

func newTab(t *testing.T) *tab {
	if os.Getenv("SSS") == "" {
		t.Skip("run .ci/page")
	}
	b := &tab{T: t, dir: t.TempDir()}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath("chromium"), chromedp.NoSandbox, chromedp.WindowSize(900, 1400),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.Flag("use-fake-ui-for-media-stream", true),
		chromedp.Flag("use-fake-device-for-media-stream", true),
		chromedp.Flag("use-file-for-fake-video-capture", b.path("camera.mjpeg")),
	)...)
	t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return b
}

// open loads the page. From then on the test fails at any request, and at any error in the
// console, where the Content-Security-Policy reports what it has blocked.
func (b *tab) open() {
	page, err := filepath.Abs("../built/recover.html")
	b.check(err)
	b.check(chromedp.Listen(b.ctx, func(event any) {
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := e.Request.URL; url != "file://"+page && !strings.HasPrefix(url, "blob:") {
				b.Error("a request for", url)
			}
		case *log.EventEntryAdded:
			if e.Entry.Level == "error" {
				b.Error(e.Entry.Text)
			}
		case *runtime.EventExceptionThrown:
			b.Error(e.ExceptionDetails)
		}
	}))
	_, err = chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: b.path("downloads")})
	b.check(err)
	b.do(chromedp.Navigate("file://" + page))
	b.see("No share is in yet")
	b.Log("ready after", b.eval(`Math.round(performance.getEntriesByName("ready")[0]?.startTime ?? performance.now())`), "ms")
}

func (b *tab) check(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	b.check(chromedp.Do(b.ctx, steps...))
}

func (b *tab) eval(expression string) string {
	b.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	b.check(err)
	return text
}

// until waits for a condition, and otherwise fails with the text of the page.
func (b *tab) until(what string, holds func() bool) {
	b.Helper()
	for end := time.Now().Add(40 * time.Second); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(end) {
			b.Fatalf("waited in vain for %q in:\n%s", what, b.eval("document.body.innerText"))
		}
	}
}

func (b *tab) see(phrases ...string) {
	b.Helper()
	for _, phrase := range phrases {
		b.until(phrase, func() bool { return strings.Contains(b.eval("document.body.innerText"), phrase) })
	}
}

// press works a button by keyboard.
func (b *tab) press(selector string) {
	b.Helper()
	b.until(selector, func() bool {
		return b.eval(fmt.Sprintf("document.querySelector(%q)?.checkVisibility()", selector)) == "true"
	})
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent("\r"))
}

func (b *tab) choose(names ...string) {
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), b.paths(names)))
}

func (b *tab) drop(names ...string) {
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		data := &input.DragData{Items: []*input.DragDataItem{}, Files: b.paths(names), DragOperationsMask: 1}
		_, err := chromedp.Call(b.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 300, Y: 100, Data: data})
		b.check(err)
	}
}

// reveal checks that the page has the secret only once it is asked for.
func (b *tab) reveal(secret string) {
	b.Helper()
	b.see("recovered and verified")
	if strings.Contains(b.eval(`document.querySelector("main").outerHTML`), secret) {
		b.Error("the secret is in the page unasked")
	}
	b.press("#show")
	b.see(secret)
}

func (b *tab) downloaded(name, want string) {
	b.Helper()
	b.until("the download "+name, func() bool {
		got, _ := os.ReadFile(b.path("downloads/" + name))
		return string(got) == want
	})
}

func (b *tab) screenshot(name, scheme string, width int64) {
	dir := os.Getenv("SCREENSHOTS")
	if dir == "" {
		return
	}
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
	b.check(err)
	b.do(chromedp.EmulateViewport(width, 700))
	png, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	b.check(err)
	b.check(os.WriteFile(filepath.Join(dir, name+".png"), png, 0o644))
}

func (b *tab) path(name string) string { return filepath.Join(b.dir, name) }

func (b *tab) paths(names []string) (paths []string) {
	for _, name := range names {
		paths = append(paths, b.path(name))
	}
	return paths
}

func (b *tab) write(name, data string) {
	b.check(os.MkdirAll(filepath.Dir(b.path(name)), 0o700))
	b.check(os.WriteFile(b.path(name), []byte(data), 0o600))
}

func (b *tab) sss(stdin string, args ...string) string {
	b.Helper()
	var stderr strings.Builder
	cmd := exec.Command(os.Getenv("SSS"), args...)
	cmd.Dir, cmd.Stdin, cmd.Stderr = b.dir, strings.NewReader(stdin), &stderr
	out, err := cmd.Output()
	if err != nil {
		b.Fatal(err, stderr.String())
	}
	return string(out)
}

// split returns the shares, and writes them to 1.txt, 2.txt and so on.
func (b *tab) split(secret string, args ...string) []string {
	b.Helper()
	shares := strings.Fields(b.sss(secret, append([]string{"split"}, args...)...))
	for i, share := range shares {
		b.write(fmt.Sprint(i+1, ".txt"), share)
	}
	return shares
}
