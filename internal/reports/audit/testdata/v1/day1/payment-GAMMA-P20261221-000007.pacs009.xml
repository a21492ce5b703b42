<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261221-000007</MsgId>
      <CreDtTm>2026-12-21T15:05:00.000000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf><SttlmMtd>CLRG</SttlmMtd></SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261221-000007</InstrId>
        <EndToEndId>P20261221-000007</EndToEndId>
        <TxId>P20261221-000007</TxId>
        <UETR>275afdc2-3851-4f41-93e5-5812c91ac7b2</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">12000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-21</IntrBkSttlmDt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>Gamma Example Securities</Nm>
        <Othr><Id>GAMMA</Id></Othr>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-21</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
