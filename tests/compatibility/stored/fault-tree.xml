<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef>
  <define-fault-tree name="plant">
    <label>Every construct that the release reads</label>
    <define-gate name="top">
      <or>
        <and><basic-event name="a"/><not><basic-event name="b"/></not><house-event name="on"/></and>
        <gate name="cooling.vote"/>
        <xor><event name="f"/><event name="g"/></xor>
      </or>
    </define-gate>
    <define-house-event name="on"><constant value="true"/></define-house-event>
  </define-fault-tree>
  <define-fault-tree name="cooling">
    <define-gate name="vote" role="private">
      <atleast min="2"><event name="c"/><event name="d"/><event name="e"/></atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="rate" unit="hours-1"><float value="1e-4"/></define-parameter>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>
    <define-basic-event name="c"><float value="0.3"/></define-basic-event>
    <define-basic-event name="d"><float value="0.4"/></define-basic-event>
    <define-basic-event name="e"><int value="0"/></define-basic-event>
    <define-basic-event name="f"><float value="0.05"/></define-basic-event>
    <define-basic-event name="g">
      <exponential><parameter name="rate"/><system-mission-time/></exponential>
    </define-basic-event>
  </model-data>
</opsa-mef>
