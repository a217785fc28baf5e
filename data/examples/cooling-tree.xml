<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented fault tree. Both fans need the one power supply. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <or>
        <and>
          <or><event name="fan-1"/><event name="power"/></or>
          <or><event name="fan-2"/><event name="power"/></or>
        </and>
        <atleast min="2">
          <event name="probe-1"/><event name="probe-2"/><event name="probe-3"/>
        </atleast>
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="fan-1"><float value="0.05"/></define-basic-event>
    <define-basic-event name="fan-2"><float value="0.08"/></define-basic-event>
    <define-basic-event name="power"><float value="0.001"/></define-basic-event>
    <define-basic-event name="probe-1"><float value="0.01"/></define-basic-event>
    <define-basic-event name="probe-2"><float value="0.02"/></define-basic-event>
    <define-basic-event name="probe-3"><float value="0.03"/></define-basic-event>
  </model-data>
</opsa-mef>
