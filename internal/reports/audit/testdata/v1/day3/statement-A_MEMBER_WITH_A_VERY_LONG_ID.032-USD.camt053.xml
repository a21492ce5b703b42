<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261223-USD-A_MEMBER+28c6f0457933</MsgId>
      <CreDtTm>2026-12-23T00:00:00.000000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261223-USD-A_MEMBER+28c6f0457933</Id>
      <ElctrncSeqNb>3</ElctrncSeqNb>
      <CreDtTm>2026-12-23T00:00:00.000000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>A_MEMBER_WITH_A_VERY_LONG_ID.032</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Նոր անդամ</Nm>
          <Id><OrgId>
            <Othr><Id>A_MEMBER_WITH_A_VERY_LONG_ID.032</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <Nm>Exchange &lt;&amp;&gt; &quot;Test&quot;</Nm>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-23</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-23</Dt></Dt>
      </Bal>
    </Stmt>
  </BkToCstmrStmt>
</Document>
