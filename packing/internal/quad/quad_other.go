//go:build !amd64 || purego

package quad

const vectorised = false

var depthAVX, clipAVX, holdingAVX = depth, clip, holding
