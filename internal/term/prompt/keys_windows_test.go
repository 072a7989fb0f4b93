package prompt

import (
	"encoding/binary"
	"os"
	"testing"
	"unsafe"

	console "github.com/charmbracelet/x/windows"
	"golang.org/x/sys/windows"
)

type keyEvent struct {
	down                bool
	repeats, code, unit uint16
}

func openConsole(t *testing.T) *os.File {
	in, _, closeTTY, err := OpenTTY()
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(closeTTY)
	console.FlushConsoleInputBuffer(windows.Handle(in.Fd()))
	return in
}

var writeConsoleInput = windows.NewLazySystemDLL("kernel32.dll").NewProc("WriteConsoleInputW")

func press(t *testing.T, in *os.File, keys ...keyEvent) {
	for _, key := range keys {
		record := console.InputRecord{EventType: console.KEY_EVENT}
		if key.down {
			record.Event[0] = 1
		}
		binary.LittleEndian.PutUint16(record.Event[4:], key.repeats)
		binary.LittleEndian.PutUint16(record.Event[6:], key.code)
		binary.LittleEndian.PutUint16(record.Event[10:], key.unit)
		var n uint32
		if ok, _, err := writeConsoleInput.Call(in.Fd(), uintptr(unsafe.Pointer(&record)), 1, uintptr(unsafe.Pointer(&n))); ok == 0 {
			t.Fatal(err)
		}
	}
}

// typed returns all that is waiting, read a byte at a time.
func typed(t *testing.T, in *os.File) string {
	var text []byte
	for keys, p := Keys(in), make([]byte, 1); ; text = append(text, p[0]) {
		if n, err := keys.Read(p); err != nil {
			t.Fatal(err)
		} else if n == 0 {
			return string(text)
		}
	}
}

func TestConsoleKeysBecomeText(t *testing.T) {
	in := openConsole(t)
	for want, keys := range map[string][]keyEvent{
		"":        {{true, 1, console.VK_SHIFT, 0}},
		"a":       {{true, 1, 'A', 'a'}, {false, 1, 'A', 'a'}},
		"bbb":     {{true, 3, 'B', 'b'}},
		"é":       {{true, 1, console.VK_MENU, 0}, {false, 1, console.VK_MENU, 'é'}},
		"🔑":       {{true, 1, 0, 0xd83d}, {false, 1, 0, 0xd83d}, {true, 1, 0, 0xdd11}, {false, 1, 0, 0xdd11}},
		"\ufffdc": {{true, 1, 0, 0xd83d}, {true, 1, 'C', 'c'}},
		"\ufffdd": {{true, 1, 0, 0xdd11}, {true, 1, 'D', 'd'}},
	} {
		press(t, in, keys...)
		if got := typed(t, in); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestConsoleKeepsWhatIsTypedAfterClose(t *testing.T) {
	in := openConsole(t)
	released := make(chan struct{})
	terminal, err := takeOver(in, os.Stderr, func() { close(released) })
	if err != nil {
		t.Fatal(err)
	}
	terminal.Drain() // leaves a read pending
	terminal.Close()
	press(t, in, keyEvent{true, 1, 'A', 'a'})
	<-released
	if got := typed(t, in); got != "a" {
		t.Errorf("the next reader got %q", got)
	}
}
