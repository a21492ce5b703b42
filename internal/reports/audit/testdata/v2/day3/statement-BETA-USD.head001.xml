<?xml version="1.0" encoding="UTF-8"?>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
  <Fr><FIId><FinInstnId>
    <BICFI>LUMXAM20</BICFI>
  </FinInstnId></FIId></Fr>
  <To><FIId><FinInstnId>
    <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
  </FinInstnId></FIId></To>
  <BizMsgIdr>S20261228-USD-BETA</BizMsgIdr>
  <MsgDefIdr>camt.053.001.08</MsgDefIdr>
  <CreDt>2026-12-28T15:00:00.000+04:00</CreDt>
</AppHdr>
