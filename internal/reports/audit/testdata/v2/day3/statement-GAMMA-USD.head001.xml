<?xml version="1.0" encoding="UTF-8"?>
<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02">
  <Fr><FIId><FinInstnId>
    <BICFI>LUMXAM20</BICFI>
  </FinInstnId></FIId></Fr>
  <To><FIId><FinInstnId>
    <Nm>Gamma Securities</Nm>
    <PstlAdr>
      <StrtNm>1 Example Street</StrtNm>
      <TwnNm>Gyumri</TwnNm>
      <Ctry>AM</Ctry>
    </PstlAdr>
  </FinInstnId></FIId></To>
  <BizMsgIdr>S20261228-USD-GAMMA</BizMsgIdr>
  <MsgDefIdr>camt.053.001.08</MsgDefIdr>
  <CreDt>2026-12-28T15:00:00.000+04:00</CreDt>
</AppHdr>
