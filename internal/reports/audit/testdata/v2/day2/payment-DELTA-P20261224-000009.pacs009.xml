<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no AMD account (accounts) -->
  <!-- CHECK: the exchange names no clearing system for AMD (clearing), so the order says RTGS -->
  <!-- CHECK: DELTA has no AMD account (accounts) -->
  <!-- CHECK: DELTA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: DELTA names no bank for its AMD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261224-000009</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Prtry>RTGS</Prtry></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261224-000009</InstrId>
        <EndToEndId>P20261224-000009</EndToEndId>
        <TxId>P20261224-000009</TxId>
        <UETR>86f73a8f-8ed6-4cc1-aa7a-f5c0907f138f</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">3510000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-24</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <Nm>Delta Dealing</Nm>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>Delta Dealing</Nm>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-24</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
