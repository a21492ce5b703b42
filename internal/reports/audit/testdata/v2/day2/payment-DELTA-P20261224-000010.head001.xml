<?xml version="1.0" encoding="UTF-8"?>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
  <Fr><FIId><FinInstnId>
    <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
  </FinInstnId></FIId></Fr>
  <To><FIId><FinInstnId>
    <Nm>Delta Dealing</Nm>
  </FinInstnId></FIId></To>
  <BizMsgIdr>P20261224-000010</BizMsgIdr>
  <MsgDefIdr>pacs.009.001.08</MsgDefIdr>
  <BizSvc>swift.cbprplus.04</BizSvc>
  <CreDt>2026-12-24T15:00:00.000+04:00</CreDt>
</AppHdr>
