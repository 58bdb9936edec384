<?xml version="1.0" encoding="ISO-8859-1"?>
<nesting xmlns="http://globalnest.fe.up.pt/nesting">
  <name>Wedges</name>
  <problem>
    <boards><piece id="board0" quantity="1"><component idPolygon="polygon0" type="0" xOffset="0" yOffset="0"/></piece></boards>
    <lot><piece id="piece0" quantity="3">
      <orientation><enumeration angle="0"/><enumeration angle="180"/></orientation>
      <component idPolygon="polygon1" type="0" xOffset="0" yOffset="0"/>
    </piece></lot>
  </problem>
  <polygons>
    <polygon id="polygon0"><lines><segment x0="  0.0" y0="  0.0"/><segment x0="1000.0" y0=" 0.0"/><segment x0="1000.0" y0=" 40.0"/><segment x0=" 0.0" y0=" 40.0"/></lines></polygon>
    <polygon id="polygon1"><lines><segment x0="0" y0="0"/><segment x0=" 12.0" y0="0"/><segment x0="6" y0=" -6.0"/></lines></polygon>
    <polygon id="nfpPolygon0"><lines><segment x0="0" y0="0"/><segment x0="9" y0="0"/><segment x0="9" y0="9"/></lines></polygon>
  </polygons>
</nesting>
