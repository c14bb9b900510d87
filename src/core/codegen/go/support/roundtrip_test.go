// Support code for the tests that are generated beside the types.

package support

import (
	"bytes"
	"encoding/json"
	"math/big"
	"testing"
)

// jsonRoundTrip checks that a sample comes back with all that is wanted, and is stable from then on.
func jsonRoundTrip(t *testing.T, first, second interface{}, sample, wanted string) {
	t.Helper()
	trip := func(data []byte, value interface{}) []byte {
		if err := json.Unmarshal(data, value); err != nil {
			t.Fatalf("unmarshal %s: %v", data, err)
		}
		written, err := json.Marshal(value)
		if err != nil {
			t.Fatalf("marshal %s: %v", data, err)
		}
		return written
	}
	parse := func(data []byte) (value interface{}) {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.UseNumber()
		if err := decoder.Decode(&value); err != nil {
			t.Fatal(err)
		}
		return value
	}
	once := trip([]byte(sample), first)
	if !jsonContains(parse(once), parse([]byte(wanted))) {
		t.Errorf("got %s, want %s", once, wanted)
	}
	if twice := trip(once, second); !jsonContains(parse(twice), parse(once)) {
		t.Errorf("got %s, and then %s", once, twice)
	}
}

// jsonContains reports whether got has every member and item of wanted, with the same value.
func jsonContains(got, wanted interface{}) bool {
	switch wanted := wanted.(type) {
	case map[string]interface{}:
		members, ok := got.(map[string]interface{})
		for key, value := range wanted {
			member, isPresent := members[key]
			ok = ok && isPresent && jsonContains(member, value)
		}
		return ok
	case []interface{}:
		items, ok := got.([]interface{})
		for index, item := range wanted {
			ok = ok && index < len(items) && jsonContains(items[index], item)
		}
		return ok
	case json.Number:
		number, _ := got.(json.Number)
		a, isNumber := new(big.Rat).SetString(number.String())
		b, _ := new(big.Rat).SetString(wanted.String())
		return isNumber && b != nil && a.Cmp(b) == 0
	default:
		return got == wanted
	}
}
