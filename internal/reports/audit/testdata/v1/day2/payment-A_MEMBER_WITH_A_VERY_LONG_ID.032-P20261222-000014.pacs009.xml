<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261222-000014</MsgId>
      <CreDtTm>2026-12-22T15:00:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261222-000014</InstrId>
        <EndToEndId>P20261222-000014</EndToEndId>
        <TxId>P20261222-000014</TxId>
        <UETR>417aa991-aa74-4bc2-b163-118055b96c56</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="KWD">0.125</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-22</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>Նոր անդամ</Nm>
        <Othr><Id>A_MEMBER_WITH_A_VERY_LONG_ID.032</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-22</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
