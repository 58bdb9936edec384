package format

// A file's signs are counted before it is parsed, so that one past a limit costs neither time nor memory.

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
)

const (
	// maxBytes holds an instance of a million items, and maxSolutionBytes their solution with its cuts.
	maxBytes, maxSolutionBytes = 128 << 20, 512 << 20
	// maxDrawingBytes is for SVG, DXF and ESICUP files, whose parsers are slower.
	maxDrawingBytes = 48 << 20
	// maxRows is the most items that package packing takes, with room for empty rows.
	maxRows    = 1_100_000
	maxColumns = 1000
	// maxCells bounds the cells of a list, the empty ones too.
	maxCells = 12_000_000
	// maxUnzipped is the most that a workbook may unpack to: some 400,000 rows.
	maxUnzipped = 128 << 20
	// Drawings nest a few levels deep, and ESICUP's largest files have some 200,000 elements.
	maxDepth, maxElements = 200, 500_000
	// maxAttribute bounds the data of one SVG path.
	maxAttribute = 2 << 20
)

func tooLarge(limit int) error {
	return invalid(fmt.Sprintf("the file is larger than the limit of %d MB", limit>>20))
}

func readAll(r io.Reader, limit int) ([]byte, error) {
	var buffer bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > int64(limit) {
			return nil, tooLarge(limit)
		} else if err == nil {
			buffer.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if _, err := buffer.ReadFrom(io.LimitReader(r, int64(limit)+1)); err != nil {
		return nil, err
	}
	if buffer.Len() > limit {
		return nil, tooLarge(limit)
	}
	return buffer.Bytes(), nil
}

// A quota is the most times that a sign may occur.
type quota struct {
	sign, name string
	most       int
}

func checkQuotas(data []byte, quotas ...quota) error {
	for _, q := range quotas {
		if bytes.Count(data, []byte(q.sign)) > q.most {
			return invalid(fmt.Sprintf("it has more than the limit of %d %s", q.most, q.name))
		}
	}
	return nil
}

func (s *source) checkSize() error {
	switch s.Format {
	case XLSX:
		return nil
	case JSON, ORDatasets, Sparrow:
		return checkQuotas(s.data, quota{"{", "objects", maxRows}, quota{"[", "lists", 5 * maxRows}, quota{",", "values", maxCells})
	case SVG, ESICUP, DXF:
		if len(s.data) > maxDrawingBytes {
			return tooLarge(maxDrawingBytes)
		}
		return checkQuotas(s.data, quota{"<", "tags", 2 * maxElements}, quota{"=", "attributes", 6 * maxElements}, quota{"\n", "lines", 5 * maxRows})
	}
	if err := checkQuotas(s.data, quota{"\n", "rows", maxRows}); err != nil || bytes.HasPrefix(s.data, zipMagic) {
		return err
	}
	line, cells := 0, 0
	for text := range bytes.Lines(s.data) {
		own := 0
		for _, separator := range separators {
			own = max(own, bytes.Count(text, []byte{byte(separator)}))
		}
		if line, cells = line+1, cells+own; own > maxColumns || cells > maxCells || len(text) > maxAttribute {
			return onLine(line, "", fmt.Sprintf("it passes the limit of %d columns, of %d MB in a row, or of %d cells in all", maxColumns, maxAttribute>>20, maxCells))
		}
	}
	return nil
}

// checkSolutionSize allows a million placements with their cuts and offcuts, each of which takes some room.
func checkSolutionSize(data []byte) error {
	const leastBytes = 40
	return checkQuotas(data, quota{"{", "objects for a file of its size", max(maxRows, min(6*maxRows, len(data)/leastBytes))}, quota{",", "values", 4 * maxCells})
}
