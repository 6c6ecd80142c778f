<?xml version="1.0" encoding="UTF-8"?>
<evenclock version="1">
  <module_type name="alu" active_power="61.5" idle_power="0.1" latency="1">
    <executes name="add"/>
    <executes name="sub"/>
  </module_type>
  <module_type name="mul" active_power="100" idle_power="5" latency="2" pipelined="true">
    <executes name="mul"/>
  </module_type>
  <module_type name="les" active_power="25" idle_power="1" latency="1" derived="true">
    <executes name="les"/>
  </module_type>
  <module_type name="frob" active_power="50" idle_power="2" latency="1" derived="true">
    <executes name="frob"/>
  </module_type>
  <buffer name="small" delay="0.01" power="1"/>
  <buffer name="large" delay="0.05" power="2.5"/>
  <gate_model power="3 4.25" transition_power="0.5" alpha="0.001 0.002" delay="0.03333333333333333"/>
  <module name="block">
    <latency voltage="1" delay="0.1"/>
  </module>
  <module name="alu0" type="alu" derived="true"/>
  <module name="alu1" type="alu" derived="true"/>
  <module name="mul0" type="mul" derived="true">
    <latency voltage="1" delay="0.2"/>
    <latency voltage="0.8" delay="0.31"/>
  </module>
  <module name="mul1" type="mul" derived="true">
    <latency voltage="1" delay="0.2"/>
    <latency voltage="0.8" delay="0.31"/>
  </module>
  <module name="les0" type="les" derived="true"/>
  <module name="frob0" type="frob" derived="true"/>
  <power_mode name="high">
    <supply module="block" voltage="1"/>
    <supply module="alu0" voltage="1"/>
    <supply module="alu1" voltage="1"/>
    <supply module="mul0" voltage="1"/>
    <supply module="mul1" voltage="1"/>
    <supply module="les0" voltage="1"/>
    <supply module="frob0" voltage="1"/>
  </power_mode>
  <power_mode name="low">
    <supply module="block" voltage="1"/>
    <supply module="alu0" voltage="1"/>
    <supply module="alu1" voltage="1"/>
    <supply module="mul0" voltage="0.8"/>
    <supply module="mul1" voltage="0.8"/>
    <supply module="les0" voltage="1"/>
    <supply module="frob0" voltage="1"/>
  </power_mode>
  <graph name="diffeq" steps="9" derived_schedule="true">
    <operation name="dx" type="input" latency="0"/>
    <operation name="a" type="input" latency="0"/>
    <operation name="three" type="const" latency="0"/>
    <operation name="x3" type="mul" latency="2" step="1" module="mul0"/>
    <operation name="u_dx" type="mul" latency="2" step="1" module="mul1"/>
    <operation name="x3_u_dx" type="mul" latency="2" step="3" module="mul0"/>
    <operation name="y3" type="mul" latency="2" step="2" module="mul0"/>
    <operation name="y3_dx" type="mul" latency="2" step="4" module="mul0"/>
    <operation name="dy" type="mul" latency="2" step="2" module="mul1"/>
    <operation name="u_part" type="sub" latency="1" step="5" module="alu0"/>
    <operation name="u1" type="sub" latency="1" step="6" module="alu0"/>
    <operation name="x1" type="add" latency="1" step="1" module="alu1"/>
    <operation name="y1" type="add" latency="1" step="4" module="alu0"/>
    <operation name="again" type="les" latency="1" step="2" module="les0"/>
    <operation name="café &lt;&amp;&quot;&gt; \[x]" type="frob" latency="1" step="1" module="frob0"/>
    <edge from="three" to="x3"/>
    <edge from="three" to="y3"/>
    <edge from="dx" to="u_dx"/>
    <edge from="dx" to="y3_dx"/>
    <edge from="dx" to="dy"/>
    <edge from="dx" to="x1"/>
    <edge from="x3" to="x3_u_dx"/>
    <edge from="u_dx" to="x3_u_dx"/>
    <edge from="x3_u_dx" to="u_part"/>
    <edge from="u_part" to="u1"/>
    <edge from="y3" to="y3_dx"/>
    <edge from="y3_dx" to="u1"/>
    <edge from="dy" to="y1"/>
    <edge from="a" to="again"/>
    <edge from="x1" to="again"/>
    <edge from="x1" to="x3" distance="1"/>
    <edge from="x1" to="x1" distance="1"/>
    <edge from="y1" to="y3" distance="1"/>
    <edge from="y1" to="y1" distance="1"/>
    <edge from="u1" to="u_dx" distance="1"/>
    <edge from="u1" to="dy" distance="1"/>
    <edge from="u1" to="u_part" distance="1"/>
  </graph>
  <aging_model model="auto" nbti="true" hci="true"/>
  <constraints/>
  <conditions/>
  <clock_tree>
    <node name="clk" kind="source"/>
    <node name="trunk" kind="wire" parent="clk" delay="0.005"/>
    <node name="west" kind="gate" parent="trunk" power="7" alpha="0.003"/>
    <node name="pmab_east" kind="pmab" parent="trunk" derived="true" delay="0.015">
      <pmab select="power_mode">
        <chain name="high">
          <mode name="high"/>
          <mode name="low"/>
        </chain>
      </pmab>
    </node>
    <node name="east" kind="gate" parent="pmab_east" power="7" alpha="0.003" padding="000001001"/>
    <node name="turn" kind="inverter" parent="east" delay="0.004" degradation="0.001"/>
    <node name="back" kind="inverter" parent="turn" delay="0.004"/>
    <node name="pin" kind="buffer" parent="west" delay="0.009"/>
    <node name="pmab_block" kind="pmab" parent="pin" derived="true" delay="0.015">
      <pmab select="power_mode" mux_power="2">
        <chain name="high" delay="0.15000000000000002" power="7.5">
          <mode name="high"/>
          <buffer name="large" count="3"/>
        </chain>
        <chain name="low" extends="high" delay="0.1" power="5">
          <mode name="low"/>
          <buffer name="large" count="2"/>
        </chain>
      </pmab>
    </node>
    <node name="block" kind="sink" parent="pmab_block"/>
    <node name="leaf0" kind="gate" parent="west"/>
    <node name="pmab_alu0" kind="pmab" parent="leaf0" derived="true" delay="0.015">
      <pmab select="power_mode" mux_power="2">
        <chain name="high" delay="0.21000000000000002" power="11">
          <mode name="high"/>
          <buffer name="small" count="1"/>
          <buffer name="large" count="4"/>
        </chain>
        <chain name="low" extends="high" delay="0.1" power="5">
          <mode name="low"/>
          <buffer name="large" count="2"/>
        </chain>
      </pmab>
    </node>
    <node name="alu0" kind="sink" parent="pmab_alu0" derived="true"/>
    <node name="leaf1" kind="gate" parent="west"/>
    <node name="pmab_alu1" kind="pmab" parent="leaf1" derived="true" delay="0.015">
      <pmab select="power_mode" mux_power="2">
        <chain name="high" delay="0.21000000000000002" power="11">
          <mode name="high"/>
          <buffer name="small" count="1"/>
          <buffer name="large" count="4"/>
        </chain>
        <chain name="low" extends="high" delay="0.1" power="5">
          <mode name="low"/>
          <buffer name="large" count="2"/>
        </chain>
      </pmab>
    </node>
    <node name="alu1" kind="sink" parent="pmab_alu1" derived="true"/>
    <node name="leaf2" kind="gate" parent="back"/>
    <node name="pmab_mul0" kind="pmab" parent="leaf2" derived="true" delay="0.015">
      <pmab select="power_mode">
        <chain name="high">
          <mode name="high"/>
          <mode name="low"/>
        </chain>
      </pmab>
    </node>
    <node name="mul0" kind="sink" parent="pmab_mul0" derived="true"/>
    <node name="leaf3" kind="gate" parent="back"/>
    <node name="pmab_mul1" kind="pmab" parent="leaf3" derived="true" delay="0.015">
      <pmab select="power_mode">
        <chain name="high">
          <mode name="high"/>
          <mode name="low"/>
        </chain>
      </pmab>
    </node>
    <node name="mul1" kind="sink" parent="pmab_mul1" derived="true"/>
    <node name="leaf4" kind="gate" parent="back"/>
    <node name="pmab_les0" kind="pmab" parent="leaf4" derived="true" delay="0.015">
      <pmab select="power_mode" mux_power="2">
        <chain name="high" delay="0.2" power="10">
          <mode name="high"/>
          <buffer name="large" count="4"/>
        </chain>
        <chain name="low" extends="high" delay="0.1" power="5">
          <mode name="low"/>
          <buffer name="large" count="2"/>
        </chain>
      </pmab>
    </node>
    <node name="les0" kind="sink" parent="pmab_les0" derived="true"/>
    <node name="leaf5" kind="gate" parent="back"/>
    <node name="pmab_frob0" kind="pmab" parent="leaf5" derived="true" delay="0.015">
      <pmab select="power_mode" mux_power="2">
        <chain name="high" delay="0.2" power="10">
          <mode name="high"/>
          <buffer name="large" count="4"/>
        </chain>
        <chain name="low" extends="high" delay="0.1" power="5">
          <mode name="low"/>
          <buffer name="large" count="2"/>
        </chain>
      </pmab>
    </node>
    <node name="frob0" kind="sink" parent="pmab_frob0" derived="true"/>
  </clock_tree>
  <tradeoff_point power="1343.4" clock_power="147" aging_skew="0.012999999999999998" bound="1343.4" optimal="true" binding="0 0 0 4 5 4 4 4 5 2 2 3 2 6 7">
    <clock_tree>
      <node name="clk" kind="source"/>
      <node name="trunk" kind="wire" parent="clk" delay="0.005"/>
      <node name="west" kind="gate" parent="trunk" power="7" alpha="0.003"/>
      <node name="east" kind="gate" parent="trunk" power="7" alpha="0.003"/>
      <node name="turn" kind="inverter" parent="east" delay="0.004" degradation="0.001"/>
      <node name="back" kind="inverter" parent="turn" delay="0.004"/>
      <node name="pin" kind="buffer" parent="west" delay="0.009"/>
      <node name="block" kind="sink" parent="pin"/>
      <node name="leaf0" kind="gate" parent="west"/>
      <node name="alu0" kind="sink" parent="leaf0" derived="true"/>
      <node name="leaf1" kind="gate" parent="west"/>
      <node name="alu1" kind="sink" parent="leaf1" derived="true"/>
      <node name="leaf2" kind="gate" parent="back"/>
      <node name="mul0" kind="sink" parent="leaf2" derived="true"/>
      <node name="leaf3" kind="gate" parent="back"/>
      <node name="mul1" kind="sink" parent="leaf3" derived="true"/>
      <node name="leaf4" kind="gate" parent="back"/>
      <node name="les0" kind="sink" parent="leaf4" derived="true"/>
      <node name="leaf5" kind="gate" parent="back"/>
      <node name="frob0" kind="sink" parent="leaf5" derived="true"/>
    </clock_tree>
  </tradeoff_point>
  <tradeoff_point power="1370.4" clock_power="174" aging_skew="0.002999999999999999" bound="1370.4" optimal="true" binding="0 0 0 4 5 4 4 4 5 2 2 3 2 6 7">
    <clock_tree>
      <node name="clk" kind="source"/>
      <node name="trunk" kind="wire" parent="clk" delay="0.005"/>
      <node name="west" kind="gate" parent="trunk" power="7" alpha="0.003"/>
      <node name="east" kind="gate" parent="trunk" power="7" alpha="0.003" padding="000001110"/>
      <node name="turn" kind="inverter" parent="east" delay="0.004" degradation="0.001"/>
      <node name="back" kind="inverter" parent="turn" delay="0.004"/>
      <node name="pin" kind="buffer" parent="west" delay="0.009"/>
      <node name="block" kind="sink" parent="pin"/>
      <node name="leaf0" kind="gate" parent="west"/>
      <node name="alu0" kind="sink" parent="leaf0" derived="true"/>
      <node name="leaf1" kind="gate" parent="west"/>
      <node name="alu1" kind="sink" parent="leaf1" derived="true"/>
      <node name="leaf2" kind="gate" parent="back"/>
      <node name="mul0" kind="sink" parent="leaf2" derived="true"/>
      <node name="leaf3" kind="gate" parent="back"/>
      <node name="mul1" kind="sink" parent="leaf3" derived="true"/>
      <node name="leaf4" kind="gate" parent="back" padding="100000000"/>
      <node name="les0" kind="sink" parent="leaf4" derived="true"/>
      <node name="leaf5" kind="gate" parent="back" padding="010000000"/>
      <node name="frob0" kind="sink" parent="leaf5" derived="true"/>
    </clock_tree>
  </tradeoff_point>
</evenclock>
