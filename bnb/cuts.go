package bnb

import "github.com/dpsolve/dpsolve/simplex"

func (w *worker) addCuts(bound float64) (simplex.Status, float64) { return simplex.Optimal, bound }
