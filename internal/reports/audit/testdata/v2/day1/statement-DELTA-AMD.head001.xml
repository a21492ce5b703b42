<?xml version="1.0" encoding="UTF-8"?>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
  <Fr><FIId><FinInstnId>
    <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
  </FinInstnId></FIId></Fr>
  <To><FIId><FinInstnId>
    <Nm>Delta Dealing</Nm>
  </FinInstnId></FIId></To>
  <BizMsgIdr>S20261223-AMD-DELTA</BizMsgIdr>
  <MsgDefIdr>camt.053.001.08</MsgDefIdr>
  <CreDt>2026-12-23T15:00:00.000+04:00</CreDt>
</AppHdr>
