<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pacs.009.001.08">
  <!-- CHECK: the exchange has no BIC (bic) -->
  <!-- CHECK: the exchange has no USD account (accounts) -->
  <!-- CHECK: the exchange names no bank for its USD account (banks), so the order is addressed to the payee's side -->
  <!-- CHECK: DELTA has no USD account (accounts) -->
  <!-- CHECK: DELTA has no BIC (bic) and no address (town, country) -->
  <!-- CHECK: DELTA names no bank for its USD account (banks) -->
  <FICdtTrf>
    <GrpHdr>
      <MsgId>P20261223-000005</MsgId>
      <CreDtTm>2026-12-23T15:00:00.000+04:00</CreDtTm>
      <NbOfTxs>1</NbOfTxs>
      <SttlmInf>
        <SttlmMtd>INDA</SttlmMtd>
      </SttlmInf>
    </GrpHdr>
    <CdtTrfTxInf>
      <PmtId>
        <InstrId>P20261223-000005</InstrId>
        <EndToEndId>P20261223-000005</EndToEndId>
        <TxId>P20261223-000005</TxId>
        <UETR>6759c3d5-db31-40ae-8ae5-f54fa347e78e</UETR>
      </PmtId>
      <IntrBkSttlmAmt Ccy="USD">10000.00</IntrBkSttlmAmt>
      <IntrBkSttlmDt>2026-12-23</IntrBkSttlmDt>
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
      <RmtInf><Ustrd>FX settlement, 2026-12-23</Ustrd></RmtInf>
    </CdtTrfTxInf>
  </FICdtTrf>
</Document>
