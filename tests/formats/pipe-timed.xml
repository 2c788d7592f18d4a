<?xml version="1.0" encoding="UTF-8"?>
<pnml><net>
<token id="Default" red="0" green="0" blue="0"/>
<place id="raw"><initialMarking><value>Default,3</value></initialMarking><capacity><value>0</value></capacity></place>
<place id="cut"><capacity><value>4</value></capacity></place>
<transition id="saw"><rate><value>2.5E7</value></rate><timed><value>true</value></timed>
<infiniteServer><value>true</value></infiniteServer><priority><value>7</value></priority></transition>
<transition id="wear"><rate><value>9</value></rate><timed><value>true</value></timed>
<toolspecific tool="PIPE" version="5" rateDefinition="R0"/></transition>
<transition id="heads"><rate><value>1.0</value></rate><timed><value>false</value></timed></transition>
<transition id="tails"><rate><value>1/4</value></rate><timed><value>false</value></timed><priority><value>2</value></priority></transition>
<arc source="raw" target="saw"/>
<arc source="saw" target="cut"><inscription><value>Default,2</value></inscription></arc>
<arc source="cut" target="wear"/>
<arc source="wear" target="cut"/>
<arc source="cut" target="heads"/>
<arc source="cut" target="tails"/>
<definition name="wear_rate" expression="0.125" id="R0" defType="real" type="text"/>
</net></pnml>
