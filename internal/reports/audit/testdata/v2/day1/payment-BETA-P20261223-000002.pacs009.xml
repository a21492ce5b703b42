<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no AMD account (accounts) -->
  <!-- CHECK: the exchange names no clearing system for AMD (clearing), so the order says RTGS -->
  <!-- CHECK: BETA has no AMD account (accounts) -->
  <!-- CHECK: BETA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: BETA names no bank for its AMD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261223-000002</MsgId>
      <CreDtTm>2026-12-23T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Prtry>RTGS</Prtry></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261223-000002</InstrId>
        <EndToEndId>P20261223-000002</EndToEndId>
        <TxId>P20261223-000002</TxId>
        <UETR>c3c6dabe-d0c9-4baa-8908-7612c0b79e7b</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">4000600.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-23</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <Nm>=Beta &lt;script&gt;&quot;B&quot;&lt;/script&gt; &amp; Co</Nm>
      </FinInstnId></Cdtr>
      <RmtInf><Ustrd>FX settlement, 2026-12-23</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
