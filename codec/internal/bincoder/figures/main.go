// Command figures measures the bin coder as Senecal, Duchaineau and Joy (2004)
// measured theirs, and prints the results beside the published ones.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"example.org/jlx/codec/internal/bincoder"
	"example.org/jlx/codec/internal/merged"
	"example.org/jlx/internal/base/cpu"
)

// The paper draws 30 MB of decisions, from probabilities that repeat.
const paperDecisions, period = 30e6 * 8, 256

func main() {
	excess := bestCodes()
	for _, from := range []int{100, 60, 50, 45, 40} {
		worst, at := worstFrom(excess, from)
		fmt.Printf("merged codes, q from %.3f to 0.5: at worst %.3f%% over the entropy, at q = %.3f\n",
			float64(from)/merged.Steps, 100*worst, float64(at)/merged.Steps)
	}
	fmt.Println("published: 0.4%, until it climbs past 1% at about q = 0.04")
	for _, x := range []float64{1.1, 2.1, 5.1, 10.1} {
		result, err := paperTest(x, paperDecisions)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("bin coder, x = %4.1f: %.3f%% over the entropy\n", x, 100*result)
	}
	fmt.Println("published: 0.23% at x = 1.1")
}

func entropy(q float64) float64 { return -q*math.Log2(q) - (1-q)*math.Log2(1-q) }

// bestCodes returns the inefficiency of the best merged code at each step of the probability.
func bestCodes() []float64 {
	codes, excess := merged.Survey(), make([]float64, merged.Steps/2+1)
	for step := 1; step < len(excess); step++ {
		rate := math.Inf(1)
		for _, code := range codes {
			rate = min(rate, code.Rates[step])
		}
		excess[step] = rate/entropy(float64(step)/merged.Steps) - 1
	}
	return excess
}

func worstFrom(excess []float64, from int) (worst float64, at int) {
	for step := from; step < len(excess); step++ {
		if excess[step] > worst {
			worst, at = excess[step], step
		}
	}
	return worst, at
}

// paperTest codes decisions whose probabilities are (i/256)^x/2, checks that they
// come back, and returns the inefficiency.
func paperTest(x float64, decisions int) (float64, error) {
	var probabilities [period]float64
	var round bincoder.Round
	for i, place := range rand.New(rand.NewPCG(1, 1)).Perm(period) {
		probabilities[place] = math.Pow(float64(i+1)/period, x) / 2
		round.Routes[place] = bincoder.Routes[int(probabilities[place]*bincoder.Levels)]
	}
	// The information in the decisions drawn is the entropy without the luck of the draw.
	var counts [period][2]int
	e, d := bincoder.NewEncoder(cpu.Active()), bincoder.NewDecoder(cpu.Active())
	e.Reset()
	draw(&probabilities, decisions, func(drawn *[period]uint8) {
		copy(round.Decisions[:], drawn[:])
		e.Put(&round, period)
		for i, decision := range drawn {
			counts[i][decision]++
		}
	})
	data, information, wrong := e.Finish(nil), 0.0, 0
	for i, q := range probabilities {
		information -= float64(counts[i][0])*math.Log2(1-q) + float64(counts[i][1])*math.Log2(q)
	}
	if _, ok := d.Start(data); !ok {
		return 0, fmt.Errorf("at x = %v the decoder refused the encoder's bytes", x)
	}
	draw(&probabilities, decisions, func(drawn *[period]uint8) {
		d.Take(&round, period)
		if [period]uint8(round.Decisions[:]) != *drawn {
			wrong++
		}
	})
	if wrong > 0 {
		return 0, fmt.Errorf("at x = %v, %d rounds of decisions came back wrong", x, wrong)
	}
	return 8*float64(len(data))/information - 1, nil
}

// draw visits the same random decisions at every call.
func draw(probabilities *[period]float64, decisions int, visit func(drawn *[period]uint8)) {
	random, drawn := rand.NewPCG(2, 2), new([period]uint8)
	for range decisions / period {
		for i, q := range probabilities {
			below := int64(random.Uint64()>>2) - int64(q*(1<<62))
			drawn[i] = uint8(uint64(below) >> 63)
		}
		visit(drawn)
	}
}
