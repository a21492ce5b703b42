<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261224-USD-DELTA</MsgId>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261224-USD-DELTA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>2</ElctrncSeqNb>
      <CreDtTm>2026-12-24T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>DELTA</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Delta Dealing</Nm>
          <Id><OrgId>
            <Othr><Id>DELTA</Id></Othr>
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
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-24</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261224-1</NtryRef>
        <Amt Ccy="USD">100000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-24T12:05:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-24</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>deposit</Cd>
          <Issr>Exchange</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261224-2</NtryRef>
        <Amt Ccy="USD">9000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-24T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-24</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>net-obligation</Cd>
          <Issr>Exchange</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261224-3</NtryRef>
        <Amt Ccy="USD">91000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-24T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-24</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>settlement</Cd>
          <Issr>Exchange</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261224-000010</EndToEndId></Refs>
          <Amt Ccy="USD">91000.00</Amt>
          <CdtDbtInd>DBIT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
