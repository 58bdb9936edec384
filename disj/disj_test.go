package disj_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/dpsolve/dpsolve/disj"
)

func sample(t *testing.T, name string) (*disj.Model, error) {
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	if strings.HasSuffix(name, ".lp") {
		return disj.ReadLP(bytes.NewReader(append([]byte("\ufeff"), bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))...)))
	}
	return disj.ReadMPS(bytes.NewReader(data))
}

func TestBothFormatsGiveTheSameModel(t *testing.T) {
	for _, name := range []string{"fixed.mps", "every.lp"} {
		m, err := sample(t, name)
		if err != nil || !m.Maximize || m.Offset != 7 || len(m.Vars) != 3 || len(m.Rows) != 4 {
			t.Fatalf("%s: %+v, %v", name, m, err)
		}
		for j, want := range []disj.Var{{Upper: 1, Cost: 1, Integer: true}, {Lower: 1, Upper: math.Inf(1), Cost: 1.5, Integer: true}, {Lower: math.Inf(-1), Upper: -1}} {
			if want.Name = m.Vars[j].Name; m.Vars[j] != want {
				t.Errorf("%s: %+v, want %+v", name, m.Vars[j], want)
			}
		}
		for i, want := range [][3]float64{{1, 4, 2}, {1, 4, 10}, {-2, -1, 100}, {-3, -2, 100}} {
			if row := m.Rows[i]; [3]float64{row.Lower, row.Upper, row.Activity([]float64{1, 10, 100})} != want {
				t.Errorf("%s: %+v, want %v", name, row, want)
			}
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	const rows = "NAME\nROWS\n N c\n L r\n"
	for text, want := range map[string]string{
		"":                                   "line 1: the file ends before ENDATA",
		rows + " L r\nENDATA\n":              `line 5: row "r" is repeated`,
		rows + "COLUMNS\n x q 1\nENDATA\n":   `line 6: row "q" is not in ROWS`,
		rows + "COLUMNS\n x r NaN\nENDATA\n": `line 6: "NaN" is not a number`,
		rows + "SOS\n":                       `line 5: section "SOS" is not supported`,
		rows + "COLUMNS\n x r 1\nBOUNDS\n SC b x 1": `line 8: bound type "SC" is not supported`,
		"min\n x + [ x^2 ]\nend":                    `line 2: expected a variable, found "["`,
		"min\n x\nst\n x >= y\nend":                 `line 4: expected a number, found "y"`,
		"min\n x\nst\n x >= 1\n":                    "found \"the end of the file\"",
		"min\n x\nsemi-continuous\n x\nend":         "line 3: section semi-continuous is not supported",
	} {
		read := disj.ReadMPS
		if strings.HasPrefix(text, "min") {
			read = disj.ReadLP
		}
		if _, err := read(strings.NewReader(text)); !errors.Is(err, disj.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

// The sample's maximum is 14, which an MPS file holds as the minimum -14.
func TestOtherSolversReadOurFiles(t *testing.T) {
	m, _ := sample(t, "fixed.mps")
	for _, c := range []struct {
		file, glpkFlag string
		write          func(io.Writer, *disj.Model) error
	}{{"free.mps", "--freemps", disj.WriteMPS}, {"fixed.mps", "--mps", disj.WriteFixedMPS}, {"model.lp", "--lp", disj.WriteLP}} {
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), c.file)
		if err := errors.Join(c.write(&text, m), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		for _, command := range [][]string{{"cbc", path, "solve"}, {"glpsol", c.glpkFlag, path, "-o", "/dev/stdout"}} {
			output, err := exec.CommandContext(t.Context(), command[0], command[1:]...).Output()
			if errors.Is(err, exec.ErrNotFound) {
				t.Skip(err)
			}
			if !regexp.MustCompile(`(Objective value:|obj =)\s+` + map[bool]string{true: "-"}[c.file != "model.lp"] + `14(\.0+)?\s`).Match(output) {
				t.Errorf("%s on %s: %v\n%s\n%s", command[0], c.file, err, output, &text)
			}
		}
	}
}

func TestVariablesNamedLikeSections(t *testing.T) {
	m, err := disj.ReadLP(strings.NewReader("min\n x + end + bin\nst\n gen >= 2\nbounds\n end >= 3\ngenerals\n bin\nend\n"))
	if err != nil || len(m.Rows) != 1 || m.Vars[1].Lower != 3 || !m.Vars[2].Integer {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestReformulationNeedsBounds(t *testing.T) {
	m := new(disj.Model)
	x := m.AddVar(disj.Var{Name: "x", Upper: math.Inf(1)})
	m.AddDisjunction(disj.Disjunction{Terms: []disj.Term{{disj.AtMost(1, disj.Times(1, x))}}})
	if _, err := disj.Reformulate(m, disj.HR); !errors.Is(err, disj.ErrInvalid) || !strings.Contains(err.Error(), `finite bounds on variable 0 "x"`) {
		t.Error(err)
	}
	if err := disj.WriteLP(io.Discard, m); !errors.Is(err, disj.ErrInvalid) {
		t.Errorf("a disjunction was written: %v", err)
	}
}
