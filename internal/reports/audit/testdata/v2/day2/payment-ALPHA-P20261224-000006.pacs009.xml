<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no AMD account (accounts) -->
  <!-- CHECK: the exchange names no clearing system for AMD (clearing), so the order says RTGS -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261224-000006</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>CLRG</SttlmMtd>
        <ClrSys><Prtry>RTGS</Prtry></ClrSys>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261224-000006</InstrId>
        <EndToEndId>P20261224-000006</EndToEndId>
        <TxId>P20261224-000006</TxId>
        <UETR>2412c834-4905-412f-9dd3-0e0a75b4b1e0</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="AMD">96490000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-24</IntrBkSttlmDt>
      <InstgAgt><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></InstgAgt>
      <InstdAgt><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></InstdAgt>
      <Dbtr><FinInstnId>
        <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
      </FinInstnId></Dbtr>
      <Cdtr><FinInstnId>
        <BICFI>ALFXAM20</BICFI>
      </FinInstnId></Cdtr>
      <CdtrAcct><Id><Othr><Id>900010000001</Id></Othr></Id></CdtrAcct>
      <RmtInf><Ustrd>FX settlement, 2026-12-24</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
