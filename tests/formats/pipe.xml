<?xml version="1.0" encoding="ISO-8859-1"?>
<pnml>
<net id="Net-One" type="P/T net">
<token id="Default" enabled="true" red="0" green="0" blue="0"/>
<token id="Spare" enabled="true" red="255" green="0" blue="0"/>
<labels x="1" y="1" width="80" height="20" border="true"><text>A press</text></labels>
<place id="P0"><graphics><position x="10.0" y="10.0"/></graphics>
<name><value>Stück</value><graphics/></name>
<initialMarking><value>Default,2,Spare,0</value></initialMarking><capacity><value>0</value></capacity></place>
<place id="P1"><name><value>done</value></name><initialMarking><value></value></initialMarking></place>
<transition id="T0"><name><value>press</value></name><orientation><value>90</value></orientation>
<rate><value>1.0</value></rate><timed><value>true</value></timed>
<infiniteServer><value>false</value></infiniteServer><priority><value>3</value></priority></transition>
<arc id="P0 to T0" source="P0" target="T0"><inscription><value>Default,2</value></inscription>
<tagged><value>false</value></tagged><arcpath id="000" x="1" y="2" curvePoint="false"/><type value="normal"/></arc>
<arc id="T0 to P1" source="T0" target="P1"><inscription><value>1</value></inscription></arc>
<arc id="T0 to P0" source="T0" target="P0"><inscription><value>Default,0</value></inscription></arc>
<arc id="P1 to T0" source="P1" target="T0"><inscription><value>Default,0</value></inscription><type value="inhibitor"/></arc>
</net>
</pnml>
