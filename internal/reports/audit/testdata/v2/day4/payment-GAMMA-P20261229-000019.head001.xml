<?xml version="1.0" encoding="UTF-8"?>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
  <Fr><FIId><FinInstnId>
    <BICFI>LUMXAM20</BICFI>
  </FinInstnId></FIId></Fr>
  <To><FIId><FinInstnId>
    <BICFI>NOSTUS33</BICFI>
  </FinInstnId></FIId></To>
  <BizMsgIdr>P20261229-000019</BizMsgIdr>
  <MsgDefIdr>pacs.009.001.08</MsgDefIdr>
  <BizSvc>swift.cbprplus.04</BizSvc>
  <CreDt>2026-12-29T15:00:00.000+04:00</CreDt>
</AppHdr>
